using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>
/// Weeks or months that have no year. Those numbered below the first of a season that crosses New Year are the next year's.
/// </summary>
internal sealed partial record Season(int FirstOfOldYear)
{
    public const int WeeksInYear = 53;
    public const int MonthsInYear = 12;

    public bool CrossesNewYear => FirstOfOldYear > 0;

    /// <summary>The numbers are in the file's order, oldest or newest first. Null if their years cannot be told.</summary>
    public static Season? Of(IReadOnlyList<int> numbers, int inYear)
    {
        int[] distinct = [.. numbers.Distinct()];
        if (AreNewestFirst(distinct, inYear))
        {
            Array.Reverse(distinct);
        }

        int[] falls = [.. Steps(distinct).Where(step => step < 0)];
        bool fallsOnlyAtNewYear = falls is [var fall] && -2 * fall > inYear;
        if (fallsOnlyAtNewYear && distinct[^1] < distinct[0])
        {
            return distinct.Length == numbers.Count ? new Season(distinct[0]) : null;
        }

        bool isUnclear = falls.Length > 0 && GathersAtNewYear([.. distinct.Order()], inYear);
        return isUnclear ? null : new Season(FirstOfOldYear: 0);
    }

    /// <summary>The year in a cell such as 2016, or the first of 2015/16.</summary>
    public static int? YearIn(string cell) =>
        Label().IsMatch(cell) ? int.Parse(cell.AsSpan(0, 4), provider: null) : null;

    public static bool NamesTwoYears(string cell) => Label().Match(cell).Groups["next"].Success;

    public int YearsOn(int number) => number < FirstOfOldYear ? 1 : 0;

    private static IEnumerable<int> Steps(int[] numbers) =>
        numbers.Zip(numbers.Skip(1), (before, after) => after - before);

    // Round the year, a step of over half of it is a short one backwards.
    private static bool AreNewestFirst(int[] numbers, int inYear)
    {
        int backwards = Steps(numbers).Count(step => 2 * ((step + inYear) % inYear) > inYear);
        return 2 * backwards > numbers.Length - 1;
    }

    private static bool GathersAtNewYear(int[] sorted, int inYear)
    {
        int gapAtNewYear = sorted[0] + inYear - sorted[^1];
        int widestGap = Steps(sorted).Max();
        bool isTightAtNewYear = gapAtNewYear <= inYear / 6.0;
        bool hasLongGap = widestGap > inYear / 4.0;
        return isTightAtNewYear && hasLongGap;
    }

    [GeneratedRegex(@"^(18|19|20|25|26)[0-9]{2}(\.0)?(?<next> ?[-/–] ?((19|20)?[0-9]{2}))?\*?$")]
    private static partial Regex Label();
}
