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
        int[] steps = [.. distinct.Zip(distinct.Skip(1), (before, after) => (after - before + inYear) % inYear)];
        if (2 * steps.Count(step => 2 * step > inYear) > steps.Length)
        {
            Array.Reverse(distinct);
        }

        int[] falls = [.. Enumerable.Range(1, steps.Length).Where(index => distinct[index] < distinct[index - 1])];
        bool isInOrder = falls is [var fall] && distinct[^1] < distinct[0] && 2 * (distinct[fall - 1] - distinct[fall]) > inYear;
        if (isInOrder)
        {
            return distinct.Length == numbers.Count ? new Season(distinct[0]) : null;
        }

        return falls.Length > 0 && GathersAtNewYear([.. distinct.Order()], inYear) ? null : new Season(FirstOfOldYear: 0);
    }

    /// <summary>The year in a cell such as 2016, or the first of 2015/16.</summary>
    public static int? YearIn(string cell) =>
        Label().Match(cell) is { Success: true } ? int.Parse(cell.AsSpan(0, 4), provider: null) : null;

    public static bool NamesTwoYears(string cell) => Label().Match(cell).Groups["next"].Success;

    public int YearsOn(int number) => number < FirstOfOldYear ? 1 : 0;

    private static bool GathersAtNewYear(int[] sorted, int inYear)
    {
        int gapAtNewYear = sorted[0] + inYear - sorted[^1];
        int widestGap = sorted.Zip(sorted.Skip(1), (before, after) => after - before).Max();
        return 6 * gapAtNewYear <= inYear && 4 * widestGap > inYear;
    }

    [GeneratedRegex(@"^(18|19|20|25|26)[0-9]{2}(\.0)?(?<next> ?[-/–] ?((19|20)?[0-9]{2}))?\*?$")]
    private static partial Regex Label();
}
