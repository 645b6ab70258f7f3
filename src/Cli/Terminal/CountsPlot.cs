using ZikaCluster.Models.Cases;
using ZikaCluster.Reports;
namespace ZikaCluster.Cli.Terminal;

/// <summary>What a case file would give a fit, in words and as a plot.</summary>
internal static class CountsPlot
{
    public static string Of(CountsPreview counts, bool hasKeys)
    {
        string first = counts.Label(counts.Rows[0].First);
        string last = counts.Label(counts.Rows[^1].Last);
        string plot = TextPlot.Of(ByDay(counts.Rows), first, last);
        return $"{counts.Summary}\n\n{plot}{(hasKeys ? "\nIn a scenario, put the same keys under 'fit'.\n" : "")}";
    }

    // So that rows take the width of their days, and a gap shows as one.
    private static CurvePoint[] ByDay(Observation[] rows)
    {
        int origin = rows[0].First.DayNumber;
        double[] counts = new double[rows[^1].Last.DayNumber + 1 - origin];
        Array.Fill(counts, double.NaN);
        foreach (Observation row in rows)
        {
            counts.AsSpan(row.First.DayNumber - origin, row.Days).Fill(row.Count);
        }

        return [.. counts.Select(Bar)];

        static CurvePoint Bar(double count, int day) => CurvePoint.OfOne(day, count) with { Low = Math.Min(0, count) };
    }
}
