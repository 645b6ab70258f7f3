using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Turns a table's dated numbers into reports: their kind, their period, and the day that each belongs to.</summary>
internal sealed class CountReader(Place top, DatedValues table, FitEntry fit, TableOptions options, ProblemList problems)
{
    // Day numbers far enough from the calendar's ends for any period to be added or taken away.
    private const int LeastDayNumber = 100_000;
    private const int GreatestDayNumber = 3_400_000;

    private Period? LabelPeriod =>
        table.Times.Kind switch
        {
            TimeKind.Week => Period.Week,
            TimeKind.Month => Period.Month,
            _ => null,
        };

    public CaseFile Read(DateOnly start, Counts? earlier)
    {
        Day[] days = DaysFrom(start);
        CheckRepeats(days);
        bool isCumulative = earlier is null ? IsCumulative(days) : IsCumulativeLike(earlier);
        DateOnly[] dates = [.. days.Select(day => day.Date)];
        Period period = PeriodOf(dates, earlier?.Period, isCumulative);
        bool isByEnd = !isCumulative && IsDatedByEnd(period, dates);

        // A day with a district missing is itself missing: a part must not pass for the whole.
        bool blanksAreZero = fit.MissingIsZero && !isCumulative;
        List<Report> reports = [];
        Dictionary<DateOnly, Place> places = [];
        foreach (Day day in days.Where(day => blanksAreZero || day.IsComplete))
        {
            DateOnly date = Placed(day.Date);
            reports.Add(new Report(date, day.Cases));
            places.TryAdd(date, day.Rows[0].Place);
        }

        if (reports.Count == 0)
        {
            throw new RefusalException(top, Findings.NoCounts(table.ValueHeading));
        }

        var counts = new Counts(
            reports,
            period,
            isCumulative,
            fit.Reading.Incomplete,
            table.Times.Order,
            table.ValueHeading,
            fit.Reading.SkipsFalls
        );
        problems.Add(top, Findings.CountsRead(Summarize(counts, blankDates: days.Length - reports.Count)));
        return new CaseFile(counts, places);

        // A running total belongs to its period's last day, and new cases to the first.
        DateOnly Placed(DateOnly date)
        {
            if (isCumulative && LabelPeriod is { } label)
            {
                return label.LastDayFrom(date);
            }

            return isByEnd ? period.After(date.AddDays(1), -1) : date;
        }
    }

    private Day[] DaysFrom(DateOnly start)
    {
        ILookup<DateOnly, DatedValue> byDate = table.Rows.ToLookup(row => DateOf(row, start));
        IEnumerable<Day> days = byDate.Select(rows => new Day(rows.Key, [.. rows]));
        return [.. days.OrderBy(day => day.Date)];
    }

    private DateOnly DateOf(DatedValue row, DateOnly start)
    {
        double day = table.Times.Kind == TimeKind.DayNumber ? row.Time + start.DayNumber : row.Time;
        bool isNear = Math.Abs(day - start.DayNumber) <= Limits.FitDays;
        bool isInCalendar = day is > LeastDayNumber and < GreatestDayNumber;
        if (!double.IsInteger(day) || !isNear || !isInCalendar)
        {
            throw new RefusalException(row.Place, Findings.CountDateOutOfRange(row.Written));
        }

        return DateOnly.FromDayNumber((int)day);
    }

    private void CheckRepeats(Day[] days)
    {
        Day? repeated = days.FirstOrDefault(day => day.Rows.Length > 1);
        if (repeated is null)
        {
            return;
        }

        if (!fit.Reading.SumsRepeats)
        {
            int firstLine = repeated.Rows[0].Place.Line;
            DatedValue second = repeated.Rows[1];
            throw new RefusalException(second.Place, Findings.RepeatedDate(second.Written, firstLine, options.KeysPlace));
        }

        // Rows that are simply there twice would double the count.
        int usual = days.CountBy(day => day.Rows.Length).MaxBy(size => size.Value).Key;
        if (days.FirstOrDefault(day => day.Rows.Length != usual) is { Rows: var rows })
        {
            Finding uneven = Findings.UnevenRepeats(rows[0].Written, rows.Length, usual);
            problems.Add(rows[^1].Place, uneven);
        }
    }

    private bool IsCumulative(Day[] days)
    {
        if (fit.IsCumulative is { } said)
        {
            return said;
        }

        string heading = table.ValueHeading;
        bool isCumulative = Headings.IsCumulative(heading);
        if (CountKind.MayBeCumulative(heading, days.Select(day => day.Cases)))
        {
            problems.Add(top, Findings.CountKindAssumed(heading, isCumulative, options.KeysPlace));
        }

        return isCumulative;
    }

    // An update is of its track's kind. A user who names the column has vouched for it.
    private bool IsCumulativeLike(Counts track)
    {
        string heading = table.ValueHeading;
        if (options.Value is null && CountKind.Contradicts(heading, track))
        {
            throw new RefusalException(top, Findings.CountKindMismatch(heading, track.IsCumulative, options.KeysPlace));
        }

        return track.IsCumulative;
    }

    private bool IsDatedByEnd(Period period, DateOnly[] dates)
    {
        if (LabelPeriod is not null)
        {
            return false;
        }

        if (fit.Reading.DatedBy is { } said)
        {
            return said == DatedBy.End;
        }

        bool endsMonths = period == Period.Month && dates.All(EndsMonth);
        bool seemsSo = endsMonths || Headings.IsEnd(table.Times.Heading);
        if (seemsSo)
        {
            problems.Add(top, Findings.EndDatesAssumed(table.Times.Heading, options.KeysPlace));
        }

        return seemsSo;
    }

    private static bool EndsMonth(DateOnly date) => date.AddDays(1).Day == 1;

    private Period PeriodOf(DateOnly[] dates, Period? earlier, bool isCumulative)
    {
        int[] gaps = [.. dates.Zip(dates.Skip(1), DaysBetween)];
        Period? commonest = CommonestPeriod(dates, gaps);
        if ((earlier ?? fit.Period) is not { } given)
        {
            return LabelPeriod ?? commonest ?? throw new RefusalException(top, Findings.UnclearPeriod(options.KeysPlace));
        }

        Period? evident = LabelPeriod ?? EvidentInUpdate(earlier, commonest, gaps);
        if (!isCumulative && evident is not null && evident != given)
        {
            throw new RefusalException(top, Findings.PeriodMismatch(evident.Days, given.Days));
        }

        return given;
    }

    private static int DaysBetween(DateOnly date, DateOnly next) => next.DayNumber - date.DayNumber;

    private static Period? CommonestPeriod(DateOnly[] dates, int[] gaps)
    {
        if (gaps.Length == 0)
        {
            return null;
        }

        bool followsMonths = dates.All(date => date.Day == 1) || dates.All(EndsMonth);
        bool isMonthly = followsMonths && gaps.Min() is >= 28 and <= 31;
        return isMonthly ? Period.Month : new Period(Commonest.Of(gaps));
    }

    // Weekly rows sent to a daily track would each be taken for one day's cases.
    private static Period? EvidentInUpdate(Period? track, Period? commonest, int[] gaps)
    {
        if (track is null || commonest is null)
        {
            return null;
        }

        if (commonest == Period.Month)
        {
            return commonest;
        }

        bool isUnderWeek = track.Days is > 0 and < 7;
        return isUnderWeek && gaps.All(gap => gap % 7 == 0) ? Period.Week : null;
    }

    private CountsSummary Summarize(Counts counts, int blankDates)
    {
        IReadOnlyList<Report> reports = counts.Reports;
        return new CountsSummary(
            table.Sheet,
            table.ValueHeading,
            table.Times.AllHeadings,
            reports.Count,
            blankDates,
            counts.IsCumulative,
            counts.Period.Days,
            First: reports[0].Day,
            Last: counts.LastDayOf(reports[^1]),
            Cases: counts.IsCumulative ? reports[^1].Count : reports.Sum(report => report.Count)
        );
    }

    /// <summary>The rows of one date, in file order.</summary>
    private sealed record Day(DateOnly Date, DatedValue[] Rows)
    {
        public double Cases => Rows.Sum(row => row.Value ?? 0);

        public bool IsComplete => Rows.All(row => row.Value is not null);
    }
}
