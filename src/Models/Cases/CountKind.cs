using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Tells new cases from running totals. Taking one for the other is the costliest way to misread a file.</summary>
internal static class CountKind
{
    private const int LeastRowsToRise = 10;
    private const int LeastRowsOfTotals = 3;
    private const int RowsPerDip = 8;

    /// <summary>For a first file, whose values are in order of date.</summary>
    public static bool IsCumulative(
        string heading,
        IEnumerable<double> values,
        bool? isSaid,
        TableOptions options,
        Action<string> warn
    )
    {
        double[] rising = [.. values.SkipWhile(value => value == 0)];
        int dips = rising.Zip(rising.Skip(1)).Count(pair => pair.Second < pair.First);
        bool isHeaded = Headings.IsCumulative(heading);
        bool seemsSo = Headings.IsTotal(heading)
            ? rising.Length >= LeastRowsOfTotals && dips <= rising.Length / RowsPerDip
            : rising.Length >= LeastRowsToRise && dips == 0;
        if (isSaid is null && (isHeaded || seemsSo))
        {
            warn(
                $"{Wording.Quote(heading)} "
                    + $"{(isHeaded ? "was read as a running total" : "keeps rising, and was read as new cases")}; to be "
                    + $"sure, {options.Mend(["cumulative: true", "cumulative: false"], "")}"
            );
        }

        return isSaid ?? isHeaded;
    }

    /// <summary>
    /// Why an update's column seems not to be of the track's kind; null if nothing says so, or the user has named it.
    /// </summary>
    public static string? Mismatch(string heading, Counts track, TableOptions options) =>
        options.Value is null
        && Headings.Fold(heading) != Headings.Fold(track.Heading ?? "")
        && (track.IsCumulative ? Headings.IsNew(heading) : Headings.IsCumulative(heading) || Headings.IsTotal(heading))
            ? $"{Wording.Quote(heading)} seems to be "
                + $"{(track.IsCumulative ? "new cases, but the track holds running totals" : "a running total, but the track holds new cases")}; "
                + $"send those, or if it is right, {options.Mend($"columns: {{ count: {Wording.Plain(heading)} }}")}"
            : null;
}
