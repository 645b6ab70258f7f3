namespace ZikaCluster.Models.Cases;

/// <summary>Works out which days each count covers, and which of them are fitted. Counts with no place are a track's.</summary>
internal sealed class CoveredDays(CaseFile file, CaseOptions options, Place top, ProblemList problems)
{
    private readonly Counts _counts = file.Counts;
    private readonly bool _sharesLines = file.Places.Values.Distinct().Count() < file.Places.Count;

    /// <summary>The rows from a day, which a fit takes. Empty if there are errors.</summary>
    public Observation[] From(DateOnly start) => From(start, Limits.FitRows);

    /// <summary>The same with no start, and so no limit.</summary>
    public Observation[] All() => From(DateOnly.MinValue, int.MaxValue);

    private Observation[] From(DateOnly start, int mostRows)
    {
        int errorsBefore = problems.ErrorCount;
        Observation[] all = [.. _counts.IsCumulative ? Differences(start) : Periods(start)];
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

        if (kept.Length == 0 || kept.Length > mostRows)
        {
            problems.Add(top, kept.Length == 0 ? Findings.NoRowsToFit() : Findings.TooManyRowsToFit(kept.Length));
            return [];
        }

        return kept;
    }

    private IEnumerable<Observation> Periods(DateOnly start)
    {
        Period period = _counts.Period;
        Report? previous = null;
        foreach (Report report in _counts.Reports)
        {
            DateOnly next = previous is null ? report.Day : _counts.LastDayOf(previous).AddDays(1);
            if (previous is not null && next > report.Day && previous.Day >= start)
            {
                Report blamed = file.Places.ContainsKey(report.Day) ? report : previous;
                problems.Add(
                    PlaceOf(blamed.Day),
                    Findings.OverlappingRows(previous.Day, report.Day, previous.Last is null ? period.Days : null)
                );
            }

            while (options.MissingIsZero && period.After(next) <= report.Day)
            {
                yield return new Observation(next, period.LastDayFrom(next), 0);
                next = period.After(next);
            }

            yield return new Observation(report.Day, _counts.LastDayOf(report), report.Count);
            previous = report;
        }
    }

    // The intervals into and out of a total that falls are left out.
    private List<Observation> Differences(DateOnly start)
    {
        List<Observation> intervals = [];
        List<TotalFall> falls = [];
        bool previousFell = false;
        foreach ((Report before, Report after) in _counts.Reports.Zip(_counts.Reports.Skip(1)))
        {
            bool fell = after.Count < before.Count;
            if (fell && after.Day.DayNumber + 1 >= start.DayNumber)
            {
                falls.Add(new TotalFall(LineOf(after), after.Day, before.Count, after.Count));
            }
            else if (!fell && !previousFell)
            {
                double cases = after.Count - before.Count;
                intervals.Add(new Observation(before.Day.AddDays(1), after.Day, cases));
            }

            previousFell = fell;
        }

        if (falls.Count > 0)
        {
            bool isSkipped = options.SkipsFalls || _counts.SkipsFalls;
            Finding finding = isSkipped ? Findings.FallsLeftOut(falls) : Findings.FallingTotal(falls, options.KeysPlace);
            problems.Add(PlaceOf(falls[0].Day), finding);
        }

        return intervals;
    }

    private Place PlaceOf(DateOnly day) => file.Places.GetValueOrDefault(day, top);

    // Where the times run across, one line holds them all and names none.
    private int? LineOf(Report report)
    {
        bool isInFile = file.Places.TryGetValue(report.Day, out Place place);
        return isInFile && !_sharesLines ? place.Line : null;
    }
}
