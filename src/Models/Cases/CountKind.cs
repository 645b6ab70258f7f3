using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Tells new cases from running totals. Taking one for the other is the costliest way to misread a file.</summary>
internal static class CountKind
{
    private const int LeastRowsToRise = 10;
    private const int LeastRowsOfTotals = 3;
    private const int RowsPerDip = 8;

    /// <summary>Whether a column's heading or its values, in order of date, suggest running totals.</summary>
    public static bool MayBeCumulative(string heading, IEnumerable<double> values)
    {
        if (Headings.IsCumulative(heading))
        {
            return true;
        }

        double[] rising = [.. values.SkipWhile(value => value == 0)];
        int dips = rising.Zip(rising.Skip(1)).Count(pair => pair.Second < pair.First);
        return Headings.IsTotal(heading)
            ? rising.Length >= LeastRowsOfTotals && dips <= rising.Length / RowsPerDip
            : rising.Length >= LeastRowsToRise && dips == 0;
    }

    /// <summary>Whether the heading of an update's column says that it is not of the track's kind.</summary>
    public static bool Contradicts(string heading, Counts track)
    {
        if (Headings.Fold(heading) == Headings.Fold(track.Heading ?? ""))
        {
            return false;
        }

        return track.IsCumulative ? Headings.IsNew(heading) : Headings.IsCumulative(heading) || Headings.IsTotal(heading);
    }
}
