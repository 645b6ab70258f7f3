using System.CommandLine;
using System.Globalization;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli;

/// <summary>The settings that every command takes, each from its flag or else from its environment variable.</summary>
internal sealed class Settings(ParseResult parsed)
{
    private const int MostThreads = 1_024;

    private static readonly Option<string> ServerOption = Shared(
        "server",
        "URL",
        "A gateway's gRPC address; without it, the work is done here"
    );
    private static readonly Option<string> DataOption = Shared("data", "DIR", "The folder of the embedded store");
    private static readonly Option<string> ThreadsOption = Shared("threads", "N", "Compute threads; the default is every core");

    public Uri? Server =>
        Read(ServerOption) switch
        {
            null => null,
            var text
                when Uri.TryCreate(
                    text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}",
                    UriKind.Absolute,
                    out Uri? url
                ) && url.Scheme is "http" or "https" => url,
            var text => throw Refuse(ServerOption, text, "a URL such as http://127.0.0.1:7411"),
        };

    public string Data =>
        Read(DataOption)
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "ZikaCluster"
        );

    public int Threads =>
        Read(ThreadsOption) switch
        {
            null => Environment.ProcessorCount,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out int threads) && threads is >= 1 and <= MostThreads =>
                threads,
            var text => throw Refuse(ThreadsOption, text, $"a whole number from 1 to {MostThreads}"),
        };

    public static void AddTo(RootCommand root)
    {
        root.Add(ServerOption);
        root.Add(DataOption);
        root.Add(ThreadsOption);
    }

    private static Option<string> Shared(string name, string placeholder, string description) =>
        new($"--{name}")
        {
            Description = $"{description} [ZIKA_{name.ToUpperInvariant()}]",
            HelpName = placeholder,
            Recursive = true,
        };

    private static string VariableOf(Option option) => $"ZIKA_{option.Name[2..].ToUpperInvariant()}";

    private static CommandException Refuse(Option option, string text, string expected) =>
        new($"{option.Name} (or {VariableOf(option)}) must be {expected}, not {Wording.Quote(text)}");

    private string? Read(Option<string> option) =>
        (parsed.GetValue(option) ?? Environment.GetEnvironmentVariable(VariableOf(option))) is { Length: > 0 } text ? text : null;
}
