using System.Globalization;

namespace ZikaCluster.Models.Expressions;

/// <summary>What may be a name in an expression.</summary>
internal static class Names
{
    /// <summary>Before a compartment's name, it means its initial value.</summary>
    public const string InitialPrefix = "initial.";

    public static IReadOnlySet<string> Reserved { get; } =
        new HashSet<string> { "t", "pi", "arm", "member", "day", "date", "r0", "rt", "and", "or", "not" };

    public static bool CanStart(char letter) => char.IsLetter(letter) || letter == '_';

    public static bool CanContinue(char letter) =>
        CanStart(letter)
        || char.IsDigit(letter)
        || letter is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>The name that a cell belongs to: <c>I</c> for <c>I[north]</c>.</summary>
    public static string WithoutLabels(string cell)
    {
        int open = cell.IndexOf('[');
        return open < 0 ? cell : cell[..open].TrimEnd();
    }

    /// <summary>The quantity in whose value a draw stands: <c>beta</c> for <c>beta#0</c>.</summary>
    public static string OwnerOfDraw(string draw) => draw[..draw.LastIndexOf('#')];

    public static bool IsValid(string name) => name.Length > 0 && CanStart(name[0]) && name.All(CanContinue);
}
