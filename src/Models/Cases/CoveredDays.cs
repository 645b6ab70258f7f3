namespace ZikaCluster.Models.Cases;

/// <summary>Works out which days each count covers, and which of them are fitted. Counts with no place are a track's.</summary>
internal sealed class CoveredDays(CaseFile file, FitEntry fit, Place top, ProblemList problems)
{
    private readonly Counts _counts = file.Counts;

    /// <summary>Empty if there are errors.</summary>
    public Observation[] From(DateOnly start)
    {
        int errorsBefore = problems.ErrorCount;
        Observation[] all = [.. _counts.IsCumulative ? Differences() : Periods()];
        Observation[] early = [.. all.Where(row => row.First < start)];
        Observation[] kept = [.. all.Skip(early.Length).SkipLast(_counts.Incomplete)];
        if (early.Length > 0)
        {
            problems.Add(top, Findings.RowsBeforeStart(early.Length, early.Sum(row => row.Count)));
        }

        if (problems.ErrorCount > errorsBefore)
        {
            return [];
        }

        if (kept.Length is 0 or > Limits.FitRows)
        {
            problems.Add(top, kept.Length == 0 ? Findings.NoRowsToFit() : Findings.TooManyRowsToFit(kept.Length));
            return [];
        }

        return kept;
    }

    private IEnumerable<Observation> Periods()
    {
        Period period = _counts.Period;
        Report? previous = null;
        foreach (Report report in _counts.Reports)
        {
            DateOnly next = previous is null ? report.Day : period.After(previous.Day);
            if (previous is not null && next > report.Day)
            {
                Report blamed = file.Places.ContainsKey(report.Day) ? report : previous;
                problems.Add(PlaceOf(blamed.Day), Findings.OverlappingRows(previous.Day, report.Day, period.Days));
            }

            while (fit.MissingIsZero && period.After(next) <= report.Day)
            {
                yield return new Observation(next, period.LastDayFrom(next), 0);
                next = period.After(next);
            }

            yield return new Observation(report.Day, _counts.LastDayOf(report), report.Count);
            previous = report;
        }
    }

    // The intervals into and out of a total that falls are left out.
    private List<Observation> Differences()
    {
        List<Observation> intervals = [];
        List<TotalFall> falls = [];
        bool previousFell = false;
        foreach ((Report before, Report after) in _counts.Reports.Zip(_counts.Reports.Skip(1)))
        {
            bool fell = after.Count < before.Count;
            if (fell)
            {
                falls.Add(new TotalFall(LineOf(after), after.Day, before.Count, after.Count));
            }
            else if (!previousFell)
            {
                double cases = after.Count - before.Count;
                intervals.Add(new Observation(before.Day.AddDays(1), after.Day, cases));
            }

            previousFell = fell;
        }

        if (falls.Count > 0)
        {
            bool isSkipped = fit.Reading.SkipsFalls || _counts.SkipsFalls;
            KeysPlace keys = fit.Reading.Table.KeysPlace;
            Finding finding = isSkipped ? Findings.FallsLeftOut(falls) : Findings.FallingTotal(falls, keys);
            problems.Add(PlaceOf(falls[0].Day), finding);
        }

        return intervals;
    }

    private Place PlaceOf(DateOnly day) => file.Places.GetValueOrDefault(day, top);

    private int? LineOf(Report report) => file.Places.TryGetValue(report.Day, out Place place) ? place.Line : null;
}
