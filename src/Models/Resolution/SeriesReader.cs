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
        IEnumerable<DatedValue> valued = dates.Where(HasValue).DistinctBy(date => date.Time);
        DatedValue[] known = [.. valued.OrderBy(date => date.Time)];
        if (problems.ErrorCount > errorsBefore || !HasSpan(known))
        {
            return null;
        }

        // A last row that falls on the first of the next round is that row again.
        double span = known[^1].Time - known[0].Time;
        known = span == entry.Every ? known[..^1] : known;
        double[] days = [.. known.Select(date => date.Time)];
        return new TimeTable(days, [.. known.Select(ValueOf)], entry.Between, entry.Every);
    }

    private double ValueOf(DatedValue date) =>
        entry.Repeats == JoinedBy.Mean ? date.Sum / (date.Rows - date.Missing) : date.Sum;

    // That of nearly every date, as 24 is for hours; or 0 if rows come when they come.
    private static int UsualRows(DatedValue[] dates)
    {
        int commonest = Commonest.Of(dates.Select(date => date.Rows));
        bool isOfMost = 2 * dates.Count(date => date.Rows == commonest) > dates.Length;
        bool isNearlyGreatest = dates.All(date => date.Rows <= commonest + 1);
        return isOfMost && isNearlyGreatest ? commonest : 0;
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
        if (FirstRepeated(used) is { } repeated)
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

        DatedValue? partial = Array.Find(used, date => date.Rows < _usualRows);
        if (entry.Repeats == JoinedBy.Sum && partial is not null)
        {
            Report(partial.Line, Findings.SumOfTooFewRows(partial.Written, partial.Rows, _usualRows));
        }
        else if (used.Any(date => date.Fault is null && !HasValue(date)))
        {
            problems.Add(use, Findings.SeriesBridged(file, table.ValueHeading, isHeld: entry.Between == Between.Hold));
        }
    }

    // Rows that start together and end apart are never joined.
    private DatedValue? FirstRepeated(DatedValue[] dates)
    {
        DatedValue? shared = Array.Find(dates, date => date.Rows > 1);
        if (shared is not null && entry.Repeats == JoinedBy.Error)
        {
            return shared;
        }

        for (int i = 1; i < dates.Length; i++)
        {
            if (dates[i].Time == dates[i - 1].Time)
            {
                return dates[i];
            }
        }

        return null;
    }

    // A wrong year would otherwise pass as a constant.
    private bool HasSpan(DatedValue[] known)
    {
        Finding? finding = known.Length == 0
            ? Findings.SeriesWithoutValues(file, table.ValueHeading)
            : SpanFault(known[0].Time, known[^1].Time);
        if (finding is not null)
        {
            problems.Add(use, finding);
        }

        return finding?.Severity != Severity.Error;
    }

    private Finding? SpanFault(double first, double last)
    {
        if (entry.Every is { } every)
        {
            return last - first > every ? Findings.SeriesLongerThanPeriod(file, last - first, every) : null;
        }

        if (run is null || first == last)
        {
            return null;
        }

        if (first >= run.Days || last <= -run.BurnIn)
        {
            return Findings.SeriesOutsideRun(file);
        }

        return run.BurnIn > 0 && first > -run.BurnIn ? Findings.SeriesAfterBurnIn(file, first) : null;
    }

    private void Report(int line, Finding finding) => problems.Add(Place.AtLine(file, line), finding);
}
