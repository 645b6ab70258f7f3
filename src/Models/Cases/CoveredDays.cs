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
        Observation[] early = [.. all.Where(row => row.First < start)],
            kept = [.. all.Skip(early.Length).SkipLast(_counts.Incomplete)];
        if (early.Length > 0)
        {
            problems.Note(
                top,
                $"{Wording.Count(early.Length, "row")} with {Wording.Count(early.Sum(row => row.Count))} cases "
                    + $"{(early.Length == 1 ? "begins" : "begin")} before day 0, and {(early.Length == 1 ? "is" : "are")} left out"
            );
        }

        if (kept.Length is 0 or > Limits.FitRows && problems.ErrorCount == errorsBefore)
        {
            problems.Error(
                top,
                kept.Length == 0
                    ? "no row is left to fit; check 'time.start', 'until' and 'incomplete' against the dates"
                    : $"{Wording.Count(kept.Length)} rows are over the limit of {Wording.Count(Limits.FitRows)}; add them up by week"
            );
        }

        return problems.ErrorCount == errorsBefore ? kept : [];
    }

    private IEnumerable<Observation> Periods()
    {
        Report? previous = null;
        foreach (Report report in _counts.Reports)
        {
            DateOnly next = previous is null ? report.Day : _counts.Period.After(previous.Day);
            if (next > report.Day)
            {
                problems.Error(
                    PlaceOf(file.Places.ContainsKey(report.Day) ? report : previous!),
                    $"the rows from {Dates.Format(previous!.Day)} and {Dates.Format(report.Day)} overlap, since each lasts "
                        + $"{_counts.Period}; check their dates, and 'period'"
                );
            }

            for (; fit.MissingIsZero && _counts.Period.After(next) <= report.Day; next = _counts.Period.After(next))
            {
                yield return new Observation(next, _counts.Period.After(next).AddDays(-1), 0);
            }

            yield return new Observation(report.Day, _counts.LastDayOf(report), report.Count);
            previous = report;
        }
    }

    private IEnumerable<Observation> Differences()
    {
        (Report Before, Report After)[] steps = [.. _counts.Reports.Zip(_counts.Reports.Skip(1))];
        (Report Before, Report After)[] falls = [.. steps.Where(step => step.After.Count < step.Before.Count)];
        if (falls is [var first, ..])
        {
            string where =
                $"the running total falls on "
                + $"{Wording.List(falls.Select(fall => $"{Name(fall.After)} ({Wording.Count(fall.Before.Count)} to {Wording.Count(fall.After.Count)})"))}";
            bool isSkipped = fit.Reading.SkipsFalls || _counts.SkipsFalls;
            Action<Place, string> report = isSkipped ? problems.Note : problems.Error;
            report(
                PlaceOf(first.After),
                isSkipped
                    ? $"{where}; the intervals into and out of those rows are left out"
                    : $"{where}; correct those rows, or {fit.Reading.Table.Mend("falls: skip")} to leave out the intervals "
                        + $"into and out of them"
            );
        }

        HashSet<Report> fallen = [.. falls.Select(fall => fall.After)];
        return steps
            .Where(step => !fallen.Contains(step.Before) && !fallen.Contains(step.After))
            .Select(step => new Observation(step.Before.Day.AddDays(1), step.After.Day, step.After.Count - step.Before.Count));
    }

    private Place PlaceOf(Report report) => file.Places.GetValueOrDefault(report.Day, top);

    private string Name(Report report) =>
        file.Places.TryGetValue(report.Day, out Place place) ? $"line {place.Line}" : Dates.Format(report.Day);
}
