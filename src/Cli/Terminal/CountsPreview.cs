using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;
using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Cli.Terminal;

/// <summary>What a case file would give a fit, in words and as a plot.</summary>
internal static class CountsPreview
{
    /// <summary>The keys are those of <c>fit</c>, as YAML, or empty. Null if there are errors.</summary>
    public static string? Of(SourceFile file, string keys, ProblemList problems)
    {
        Node? written = TypedKeys.Read(keys, problems);
        var options = CaseOptions.Read(FitKeys.Counting.Open(written, problems), KeysPlace.Check, problems);
        CaseFile? read = problems.HasErrors ? null : CaseFile.Read(file, options, start: null, former: null, problems);
        if (read is null)
        {
            return null;
        }

        read = read with { Counts = read.Counts.Before(options.Until) };
        Observation[] rows = new CoveredDays(read, options, Place.StartOf(file.Name), problems).All();
        if (rows.Length == 0)
        {
            return null;
        }

        Observation peak = rows.MaxBy(row => row.Count)!;
        string first = Label(rows[0].First);
        string last = Label(rows[^1].Last);
        string cases = $"{Count(rows.Length, "row")} with {Count(rows.Sum(row => row.Count))} cases";
        string text = $"{file.Name} gives {cases}, from {first} to {last}. "
            + $"The most is {Count(peak.Count)}, in the row from {Label(peak.First)}.\n\n{TextPlot.Of(ByDay(rows), first, last)}";
        return written is null ? text : $"{text}\nIn a scenario, put the same keys under 'fit'.\n";

        string Label(DateOnly day) =>
            read.HasDayNumbers ? $"day {day.DayNumber - CountReader.AnyStart.DayNumber}" : Dates.Format(day);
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
