using System.Globalization;

namespace ZikaCluster.Reports;

/// <summary>Numbers and dates for people to read, in the current language.</summary>
internal static class Formatting
{
    // Sizes outside these are written with an exponent.
    private const double LeastInFull = 1e-4;
    private const double GreatestInFull = 1e12;

    /// <summary>To a few significant digits, with large numbers in full.</summary>
    public static string Rounded(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return Say("undefined");
        }

        double size = Math.Abs(value);
        if (size == 0)
        {
            return "0";
        }

        if (size is < LeastInFull or >= GreatestInFull)
        {
            string decimals = new('#', digits - 1);
            return value.ToString($"0.{decimals}e0", Current.Culture);
        }

        bool fillsDigits = size >= Math.Pow(10, digits - 1);
        return fillsDigits ? Count(value) : value.ToString($"G{digits}", Current.Culture);
    }

    public static string Count(double value) => value.ToString("N0", Current.Culture);

    public static string Percent(double share) => $"{Count(100 * share)} %";

    public static string Between(string low, string high) => Say("{0} to {1}", low, high);

    public static DateTime DateOf(string iso) => DateTime.Parse(iso, CultureInfo.InvariantCulture);

    public static string Date(DateTime date) => date.ToString(Current.DatePattern, Current.Culture);

    public static string Date(string iso) => Date(DateOf(iso));

    /// <summary>A year that both dates share is given once, if it comes last.</summary>
    public static string Dates(string first, string last)
    {
        string year = $" {DateOf(last).Year}";
        string start = Date(first).Replace(year, "", StringComparison.Ordinal);

        // The word "date" prints nothing. It gives translators a phrase apart from that for numbers.
        return first == last ? Date(first) : Say("{0:date} to {1:date}", start, Date(last));
    }

    public static string Listed(IReadOnlyList<string> parts) =>
        parts.Count < 2
            ? string.Concat(parts)
            : Say("{0} and {1}", string.Join(", ", parts.SkipLast(1)), parts[^1]);

    /// <summary>Such as "cases per week", for what is counted over so many days.</summary>
    public static string PerPeriod(string name, double days) =>
        days switch
        {
            1 => Say("{0} per day", Term(name)),
            7 => Say("{0} per week", Term(name)),
            _ => Say("{0} per {1} days", Term(name), Rounded(days)),
        };

    /// <summary>For a terminal, since it knows only English plurals.</summary>
    public static string Count(long count, string noun)
    {
        string ending = count == 1 ? "" : "s";
        return $"{Count(count)} {noun}{ending}";
    }
}
