using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace ZikaCluster.Models.Text;

internal enum Severity
{
    Error,
    Warning,
    Note,
}

/// <summary>Something to tell a user. Programs go by the code, which never changes. The text gives a cause and a mend.</summary>
internal sealed record Finding(string Code, Severity Severity, string Text)
{
    /// <summary>Those of one file that share a code and a cause are told as one, wherever they stand.</summary>
    [JsonIgnore]
    public string? Cause { get; init; }

    public Finding Of(string cause) => this with { Cause = cause };
}

/// <summary>
/// Every error, warning and note, in words. Code that decides calls a method here with the facts. The method's name is the
/// code: <c>UnknownKey</c> is <c>unknown-key</c>. So a method is never renamed.
/// </summary>
internal static partial class Findings
{
    /// <summary>The code of one of these methods, given by <c>nameof</c>.</summary>
    public static string CodeOf(string method) => Keywords.OfName(method);

    private static Finding Error(string text, [CallerMemberName] string name = "") => Named(name, Severity.Error, text);

    private static Finding Warning(string text, [CallerMemberName] string name = "") => Named(name, Severity.Warning, text);

    private static Finding Note(string text, [CallerMemberName] string name = "") => Named(name, Severity.Note, text);

    private static Finding Named(string name, Severity severity, string text) => new(CodeOf(name), severity, text);
}
