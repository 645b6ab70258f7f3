using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Tells new cases from running totals. Taking one for the other is the costliest way to misread a file.</summary>
internal static class CountKind
{
    private const int LeastRowsToRise = 4;
    private const int LeastRowsOfTotals = 3;
    private const int RowsPerDip = 8;
    private const int LeastRisesToExcuseDips = 20;

    /// <summary>
    /// Whether counts, in order of date, rise as running totals do. Words that suggest those excuse a few dips.
    /// </summary>
    public static bool KeepRising(IReadOnlyList<double> counts, bool areSuggested)
    {
        int zeros = counts.TakeWhile(count => count == 0).Count();
        double[] rising = [.. counts.Skip(zeros - 1)];
        int dips = rising.Zip(rising.Skip(1)).Count(pair => pair.Second < pair.First);
        if (rising.Length == 0 || rising[^1] <= rising[0])
        {
            return false;
        }

        return areSuggested
            ? rising.Length >= LeastRowsOfTotals && dips <= rising.Length / RowsPerDip
            : rising.Length >= LeastRowsToRise && dips == 0;
    }

    /// <summary>
    /// Whether a long series rises but for a few dips, as totals do that are corrected, or that start again each year. New cases
    /// fall about as often as they rise, and one that ends on a fall may just have passed its peak.
    /// </summary>
    public static bool MostlyRise(IReadOnlyList<double> counts)
    {
        int rises = 0;
        int dips = 0;
        for (int i = 1; i < counts.Count; i++)
        {
            rises += counts[i] > counts[i - 1] ? 1 : 0;
            dips += counts[i] < counts[i - 1] ? 1 : 0;
        }

        return rises >= LeastRisesToExcuseDips && dips <= rises / RowsPerDip && counts[^1] >= counts[^2];
    }

    /// <summary>Whether the heading of an update's column says that it is not of the track's kind.</summary>
    public static bool Contradicts(string heading, FormerCounts track)
    {
        if (Headings.Fold(heading) == Headings.Fold(track.Heading ?? ""))
        {
            return false;
        }

        return track.IsCumulative ? Headings.IsNew(heading) : Headings.IsCumulative(heading) || Headings.IsTotal(heading);
    }
}
