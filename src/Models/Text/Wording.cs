using System.Globalization;

namespace ZikaCluster.Models.Text;

/// <summary>Parts of messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 16;

    /// <summary>Quotes a user's text, shortened, and with no character that a terminal would obey.</summary>
    public static string Quote(string text) => $"'{Plain(text)}'";

    /// <summary>The same without the quotes.</summary>
    public static string Plain(string text) =>
        text.Length > LongestQuote ? $"{WithoutControls(text[..LongestQuote])}…" : WithoutControls(text);

    /// <summary>Each control character becomes a space.</summary>
    public static string WithoutControls(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    /// <summary>A number to six digits.</summary>
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A number that reads back as the same bits.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun)
    {
        string ending = count == 1 ? "" : "s";
        return $"{Count(count)} {noun}{ending}";
    }

    /// <summary>A period of 0 days is a calendar month.</summary>
    public static string Period(int days) => days == 0 ? "a month" : Count(days, "day");

    public static string QuotedList(IEnumerable<string> names) => List(names.Select(Quote));

    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(LongestList + 1)];
        return string.Join(", ", first.Take(LongestList)) + (first.Length > LongestList ? ", …" : "");
    }

    /// <summary>The mend for an unknown name: the nearest known one, or else the choices.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        if (choices.Length == 0)
        {
            return "there are none to choose from";
        }

        return Nearest(unknown, choices) is { } nearest ? $"did you mean {Quote(nearest)}?" : $"choose from {List(choices)}";
    }

    public static string? Nearest(string unknown, string[] choices)
    {
        int allowed = Math.Clamp((unknown.Length + 1) / 3, 1, 4);
        string wanted = unknown.ToUpperInvariant();
        string? nearest = null;

        // A name that shares no letter with the unknown one is not near it.
        int leastDistance = Math.Min(allowed + 1, unknown.Length);
        foreach (string choice in choices)
        {
            if (Math.Abs(choice.Length - unknown.Length) > allowed)
            {
                continue;
            }

            int distance = EditDistance(wanted, choice.ToUpperInvariant(), allowed);
            if (distance < leastDistance)
            {
                (nearest, leastDistance) = (choice, distance);
            }
        }

        return nearest ?? choices.FirstOrDefault(choice => SharesStart(choice, unknown));
    }

    private static bool SharesStart(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3
        && (a.StartsWith(b, StringComparison.OrdinalIgnoreCase) || b.StartsWith(a, StringComparison.OrdinalIgnoreCase));

    // Damerau (1964): a swap of neighbours is one edit. Gives up past the budget, so long names stay cheap.
    private static int EditDistance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int budget)
    {
        int shared = a.CommonPrefixLength(b);
        a = a[shared..];
        b = b[shared..];
        if (a.IsEmpty || b.IsEmpty)
        {
            return a.Length + b.Length;
        }

        if (budget == 0)
        {
            return 1;
        }

        int replaced = EditDistance(a[1..], b[1..], budget - 1);
        int deleted = EditDistance(a[1..], b, budget - 1);
        int inserted = EditDistance(a, b[1..], budget - 1);
        int best = Math.Min(replaced, Math.Min(deleted, inserted));

        bool bothHaveTwo = a.Length > 1 && b.Length > 1;
        if (bothHaveTwo && a[0] == b[1] && a[1] == b[0])
        {
            int swapped = EditDistance(a[2..], b[2..], budget - 1);
            best = Math.Min(best, swapped);
        }

        return 1 + best;
    }
}
