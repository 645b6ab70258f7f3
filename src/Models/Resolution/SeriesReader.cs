using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Turns a table's dated numbers into a series. Only the rows that a run depends on are checked. With no scenario there is no
/// run, and a dated table starts on its own first day.
/// </summary>
internal sealed class SeriesReader(
    string file, DatedValues table, TableEntry entry, TimeSettings? run, Place use, ProblemList problems
)
{
    private readonly int _usualRows = UsualRows(table.Dates);

    /// <summary>Null if there are errors.</summary>
    public TimeTable? Read()
    {
        DatedValue[] dates = table.Dates;
        double? origin = run is null ? dates.FirstOrDefault()?.Time ?? 0 : run.Start?.DayNumber;
        origin = table.Kind == TimeKind.DayNumber ? 0 : origin;
        if (origin is null)
        {
            problems.Add(use, Findings.SeriesWithoutStart(file));
            return null;
        }

        dates = [.. dates.Select(date => date with { Time = date.Time - origin.Value })];
        int errorsBefore = problems.ErrorCount;
        Check(Used(dates));
        DatedValue[] known = [.. dates.Where(HasValue).DistinctBy(date => date.Time).OrderBy(date => date.Time)];
        if (problems.ErrorCount > errorsBefore || !HasSpan(known))
        {
            return null;
        }

        // A last row that falls on the first of the next round is that row again.
        known = known[^1].Time - known[0].Time == entry.Every ? known[..^1] : known;
        double[] values =
            [.. known.Select(date => entry.Repeats == JoinedBy.Mean ? date.Sum / (date.Rows - date.Missing) : date.Sum)];
        return new TimeTable([.. known.Select(date => date.Time)], values, entry.Between, entry.Every);
    }

    // That of nearly every date, as 24 is for hours; or 0 if rows come when they come.
    private static int UsualRows(DatedValue[] dates)
    {
        int commonest = dates.CountBy(date => date.Rows).DefaultIfEmpty().MaxBy(size => (size.Value, size.Key)).Key;
        bool isRegular = 2 * dates.Count(date => date.Rows == commonest) > dates.Length && dates.All(
            date => date.Rows <= commonest + 1
        );
        return isRegular ? commonest : 0;
    }

    private bool HasValue(DatedValue date) =>
        date.Fault is null
        && entry.Repeats switch
        {
            JoinedBy.Mean => date.Missing < date.Rows,
            JoinedBy.Sum => date.Missing == 0 && date.Rows >= _usualRows,
            _ => date is { Missing: 0, Rows: 1 },
        };

    // Those within the run, and out to the nearest value on either side.
    private DatedValue[] Used(DatedValue[] dates)
    {
        if (run is null || entry.Every is not null)
        {
            return dates;
        }

        int first = Array.FindLastIndex(dates, date => date.Time <= -run.BurnIn && HasValue(date));
        int last = Array.FindIndex(dates, date => date.Time >= run.Days && HasValue(date));
        return dates[Math.Max(first, 0)..(last < 0 ? dates.Length : last + 1)];
    }

    private void Check(DatedValue[] used)
    {
        DatedValue? repeated = entry.Repeats == JoinedBy.Error ? Array.Find(used, date => date.Rows > 1) : null;
        repeated ??= used.Zip(used.Skip(1)).FirstOrDefault(pair => pair.First.Time == pair.Second.Time).Second;
        if (repeated is not null)
        {
            int line = Math.Max(repeated.Line, repeated.SecondLine);
            Report(line, Findings.SeriesTimeRepeated(repeated.Written, entry.Options.Offer(table.Telling)));
            return;
        }

        // One mend serves every row with the same cell.
        IEnumerable<RowFault> faults = used.Select(date => date.Fault).OfType<RowFault>();
        foreach ((int line, Finding finding) in faults.DistinctBy(fault => fault.Finding))
        {
            Report(line, finding with { Severity = Severity.Error });
        }

        if (entry.Repeats == JoinedBy.Sum && Array.Find(used, date => date.Rows < _usualRows) is { } partial)
        {
            Report(partial.Line, Findings.SumOfTooFewRows(partial.Written, partial.Rows, _usualRows));
        }
        else if (used.Any(date => date.Fault is null && !HasValue(date)))
        {
            problems.Add(use, Findings.SeriesBridged(file, table.ValueHeading, isHeld: entry.Between == Between.Hold));
        }
    }

    // A wrong year would otherwise pass as a constant.
    private bool HasSpan(DatedValue[] known)
    {
        Finding? finding = known switch
        {
            [] => Findings.SeriesWithoutValues(file, table.ValueHeading),
            [var first, .., var last] when last.Time - first.Time > entry.Every =>
                Findings.SeriesLongerThanPeriod(file, last.Time - first.Time, entry.Every.Value),
            _ when run is null || entry.Every is not null || known.Length == 1 => null,
            _ when known[0].Time >= run.Days || known[^1].Time <= 0 => Findings.SeriesOutsideRun(file),
            _ when run.BurnIn > 0 && known[0].Time > -run.BurnIn => Findings.SeriesAfterBurnIn(file, known[0].Time),
            _ => null,
        };
        if (finding is not null)
        {
            problems.Add(use, finding);
        }

        return finding?.Severity != Severity.Error;
    }

    private void Report(int line, Finding finding) => problems.Add(new Place(file, line, 1), finding);
}
