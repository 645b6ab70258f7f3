using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

internal enum WeekSystem
{
    /// <summary>Sunday to Saturday.</summary>
    Epidemiological,

    /// <summary>Monday to Sunday.</summary>
    Iso,
}

/// <summary>A week as it is written. The year is null if the label has none.</summary>
internal readonly record struct WeekLabel(int? Year, int Week);

/// <summary>Numbered weeks. In both systems a year's first week is the one that holds 4 January.</summary>
internal static partial class EpiWeeks
{
    private const int LongestLabel = 60;

    /// <summary>Null if that year has no such week.</summary>
    public static DateOnly? FirstDay(int year, int week, WeekSystem system)
    {
        if (year is < 1000 or > 9000 || week is < 1 or > 53)
        {
            return null;
        }

        DateOnly day = WeekOne(year, system).AddDays(7 * (week - 1));
        return day < WeekOne(year + 1, system) ? day : null;
    }

    /// <summary>Reads 2016-W01, SE 1/2016, 201601, Semana 01 and the like.</summary>
    public static WeekLabel? Parse(string label)
    {
        Match match = label.Length <= LongestLabel ? Label().Match(Headings.Fold(label)) : Match.Empty;
        if (!match.Success)
        {
            return null;
        }

        Group year = match.Groups["year"];
        return new WeekLabel(year.Success ? Number(year) : null, Number(match.Groups["week"]));
    }

    /// <summary>Null unless it is a week that has no year.</summary>
    public static int? WeekWithoutYear(string text) => Parse(text) is { Year: null } label ? label.Week : null;

    /// <summary>True if a word in it, and not only its column, says that it is a week.</summary>
    public static bool IsLabel(string text) => text.Any(char.IsLetter) && Parse(text) is not null;

    public static DateOnly StartOfWeek(DateOnly day, WeekSystem system)
    {
        DayOfWeek firstDay = system == WeekSystem.Iso ? DayOfWeek.Monday : DayOfWeek.Sunday;
        int daysIntoWeek = (day.DayOfWeek - firstDay + 7) % 7;
        return day.AddDays(-daysIntoWeek);
    }

    private static DateOnly WeekOne(int year, WeekSystem system) => StartOfWeek(new DateOnly(year, 1, 4), system);

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    private const string Week =
        @"((epi[ _-]?)?(week|wk|w)|ew|semana( epidemiologica)?|semaine|sem|se|s)?[ ._-]*(?<week>[0-9]{1,2})";
    private const string Year = "(?<year>(19|20|25|26)[0-9]{2})";

    [GeneratedRegex($"^({Year}[ /_,-]*{Week}|{Week}([ /_,-]+((of|de) )?{Year})?)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Label();
}
