using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Turns a table's dated numbers into reports: their kind, their period, and the days that each covers.</summary>
internal sealed class CountReader(string file, DatedValues table, CaseOptions options, FormerCounts? former, ProblemList problems)
{
    /// <summary>Stands for day 0 where there is no scenario to give it.</summary>
    public static readonly DateOnly AnyStart = new(2000, 1, 1);

    // Day numbers far enough from the calendar's ends for any period to be added or taken away.
    private const int LeastDayNumber = 400_000;
    private const int GreatestDayNumber = 3_300_000;

    private static readonly Period Day = new(1);

    private readonly Place _top = Place.StartOf(file);
    private readonly RowChecks _checks = new(file, table, options, problems);

    private bool IsLineList => options.Table.IsLineList;

    private WeekSystem Weeks => options.Table.Weeks ?? WeekSystem.Epidemiological;

    public CaseFile Read(DateOnly? start)
    {
        PeriodCount[] rows = [.. table.Dates.Select(date => RowOf(date, start))];
        rows = PeriodCounts.WithInclusiveEnds(rows);
        PeriodCount[] near = Array.FindAll(rows, row => row.StartsWithin(start, options.Until));
        bool nearShowGaps = near.DistinctBy(row => row.First).Count() > 1;
        var finder = new PeriodFinder(nearShowGaps ? near : rows, table.Kind);
        bool isCumulative = former is null ? IsCumulative(rows.Where(row => !(row.First < start))) : KindOfUpdate(former);
        Period period = PeriodOf(finder, isCumulative);
        bool isByEnd = !isCumulative && IsDatedByEnd(period, finder);
        rows = [.. rows.Select(row => Covering(row, period, isByEnd, isCumulative))];

        _checks.WarnOfLastYear(rows);
        (rows, int incomplete) = _checks.Checked(rows, start, isCumulative);
        if (IsLineList)
        {
            _checks.WarnOfStrays(rows, start);
            rows = PeriodCounts.WithZerosBetween(rows, period);
        }

        if (options.SumsToWeeks && period == Day)
        {
            (rows, period) = (ByWeek(rows, isCumulative), Period.Week);
        }

        if (former is not null && !isCumulative && former.Period != period)
        {
            throw new RefusalException(_top, Findings.PeriodMismatch(period.Days, former.Period.Days));
        }

        var counts = new Counts(
            [], former?.Period ?? period, isCumulative, incomplete, table.Order, table.ValueHeading, options.SkipsFalls
        );
        return WithReports(counts, rows);
    }

    private PeriodCount RowOf(DatedValue date, DateOnly? start)
    {
        double day = table.Kind == TimeKind.DayNumber ? date.Time + (start ?? AnyStart).DayNumber : date.Time;
        bool isInCalendar = day > LeastDayNumber && (date.End ?? day) < GreatestDayNumber && !(date.End < day);
        bool isTooLate = day - start?.DayNumber > Limits.FitDays && !(day >= options.Until?.DayNumber);
        if (!double.IsInteger(day) || !isInCalendar || isTooLate)
        {
            throw new RefusalException(Place.AtLine(file, date.Line), Findings.CountDateOutOfRange(date.Written));
        }

        DateOnly? last = date.End is { } end && !IsLineList ? DateOnly.FromDayNumber(end) : null;
        var first = DateOnly.FromDayNumber((int)day);
        return new PeriodCount(first, last, date.Sum, IsComplete: date.Missing == 0, date);
    }

    // A running total belongs to its period's last day.
    private PeriodCount Covering(PeriodCount row, Period period, bool isByEnd, bool isCumulative)
    {
        bool isLabelled = table.Kind is TimeKind.Week or TimeKind.Month;
        if (isCumulative)
        {
            DateOnly day = row.Last ?? (isLabelled ? period.LastDayFrom(row.First) : row.First);
            return row with { First = day, Last = day };
        }

        DateOnly first = isByEnd ? period.After(row.First.AddDays(1), -1) : row.First;
        return row with { First = first, Last = row.Last ?? period.LastDayFrom(first) };
    }

    /// <summary>Whether the track holds running totals. It refuses a file of the other kind.</summary>
    private bool KindOfUpdate(FormerCounts track)
    {
        if (IsLineList)
        {
            return track.IsCumulative ? throw new RefusalException(_top, Findings.LineListForTotals()) : false;
        }

        // A user who names the column has vouched for it.
        string heading = table.ValueHeading;
        return options.Table.Value is null && CountKind.Contradicts(heading, track)
            ? throw new RefusalException(_top, Findings.CountKindMismatch(heading, track.IsCumulative, options.KeysPlace))
            : track.IsCumulative;
    }

    private bool IsCumulative(IEnumerable<PeriodCount> rows)
    {
        string heading = table.ValueHeading;
        if (IsLineList || options.IsCumulative is not null)
        {
            return options.IsCumulative == true;
        }

        bool isHeadedSo = Headings.IsCumulative(heading);
        double[] counts = [.. rows.Where(IsUsable).Select(row => row.Cases)];
        bool areSuggested = Headings.IsTotal(heading) || table.CumulativeTitle is not null;
        bool isHeadedNew = Headings.IsNew(heading);
        bool keepRising = CountKind.KeepRising(counts, areSuggested) || (!isHeadedNew && CountKind.MostlyRise(counts));
        string? words = table.CumulativeLabel ?? (keepRising && !isHeadedNew ? table.CumulativeTitle : null);
        if (words is not null && !isHeadedSo)
        {
            problems.Add(_top, Findings.CountKindUnstated(words, options.KeysPlace));
        }
        else if (isHeadedSo || keepRising)
        {
            problems.Add(_top, Findings.CountKindAssumed(heading, isHeadedSo, options.KeysPlace));
        }

        return isHeadedSo;

        bool IsUsable(PeriodCount row) => row.IsComplete && (options.Table.SumsRepeats || row.Source!.Rows == 1);
    }

    private Period PeriodOf(PeriodFinder finder, bool isCumulative)
    {
        if (IsLineList || options.SumsToWeeks)
        {
            return PeriodOfCountedRows(finder);
        }

        if ((former?.Period ?? options.Period) is { } given)
        {
            return Confirmed(given, finder, isCumulative);
        }

        return finder.Stated ?? finder.FromGaps ?? throw new RefusalException(_top, Findings.UnclearPeriod(options.KeysPlace));
    }

    // For a line list, or for days that are added up to weeks.
    private Period PeriodOfCountedRows(PeriodFinder finder)
    {
        Period own = finder.Stated ?? (IsLineList ? null : finder.LongerThanDays) ?? Day;
        if (options.SumsToWeeks)
        {
            return own == Day || own == Period.Week ? own : throw new RefusalException(_top, Findings.CannotSumToWeeks());
        }

        return (options.Period ?? own) == own ? own : throw new RefusalException(_top, Findings.PeriodOfLineList());
    }

    private Period Confirmed(Period given, PeriodFinder finder, bool isCumulative)
    {
        // Weekly rows sent to a daily track would each be taken for one day's cases.
        Period? evident = finder.Labelled;
        if (evident is null && former is not null && finder.Stated is null && finder.LongerThanDays is { } longer)
        {
            evident = longer == Period.Month || given.Days is > 0 and < 7 ? longer : null;
        }

        bool isAtOdds = !isCumulative && evident is not null && evident != given;
        return isAtOdds
            ? throw new RefusalException(_top, Findings.PeriodMismatch(evident!.Days, given.Days))
            : finder.Labelled ?? given;
    }

    private bool IsDatedByEnd(Period period, PeriodFinder finder)
    {
        if (finder.Stated is not null || IsLineList)
        {
            return false;
        }

        if (options.DatedBy is { } said)
        {
            return said == DatedBy.End;
        }

        string heading = table.TimeHeadings[^1];
        bool seemsSo = (period == Period.Month && finder.EndMonths) || Headings.IsEnd(heading);
        if (seemsSo)
        {
            problems.Add(_top, Findings.EndDatesAssumed(heading, options.KeysPlace));
        }

        return seemsSo;
    }

    private PeriodCount[] ByWeek(PeriodCount[] days, bool isCumulative)
    {
        if (isCumulative)
        {
            return Array.FindAll(days, day => EndsAWeek(day.First));
        }

        PeriodCount[] weeks = PeriodCounts.ByWeek(days, Weeks);
        PeriodCount[] partial = Array.FindAll(weeks, week => !week.IsComplete);
        if (partial.Length == 0 || options.MissingIsZero)
        {
            return weeks;
        }

        DateOnly[] firstDays = [.. partial.Select(week => week.First)];
        double casesLeftOut = partial.Sum(week => week.Cases);
        problems.Add(_top, Findings.PartWeeksLeftOut(firstDays, casesLeftOut, options.KeysPlace));
        return [.. weeks.Except(partial)];
    }

    private bool EndsAWeek(DateOnly day) => Period.Week.LastDayFrom(EpiWeeks.StartOfWeek(day, Weeks)) == day;

    // A day with a district missing is itself missing: a part must not pass for the whole.
    private CaseFile WithReports(Counts counts, PeriodCount[] rows)
    {
        bool blanksAreZero = options.MissingIsZero && !counts.IsCumulative;
        List<Report> reports = [];
        Dictionary<DateOnly, Place> places = [];
        IEnumerable<PeriodCount> known = rows.Where(row => blanksAreZero || row.IsComplete);
        foreach (PeriodCount row in known.OrderBy(row => row.First))
        {
            bool isUsual = counts.IsCumulative || row.Last == counts.Period.LastDayFrom(row.First);
            reports.Add(new Report(row.First, row.Cases, isUsual ? null : row.Last));
            places.TryAdd(row.First, Place.AtLine(file, row.Source?.Line ?? 1));
        }

        counts = counts with { Reports = reports };
        if (reports.Count == 0 && !problems.HasErrors)
        {
            throw new RefusalException(_top, rows.Length == 0 ? Findings.NoRowsToFit() : Findings.NoCounts(table.ValueHeading));
        }

        if (!problems.HasErrors)
        {
            problems.Add(_top, Findings.CountsRead(Summarize(counts, blankDates: rows.Length - reports.Count)));
        }

        return new CaseFile(counts, places) { LacksYears = table.LacksYears, HasDayNumbers = table.Kind == TimeKind.DayNumber };
    }

    private CountsSummary Summarize(Counts counts, int blankDates)
    {
        IReadOnlyList<Report> reports = counts.Reports;
        return new CountsSummary(
            table.Sheet,
            table.ValueHeading,
            table.TimeHeadings,
            reports.Count,
            blankDates,
            counts.IsCumulative,
            reports.Any(report => report.Last is not null) ? null : counts.Period.Days,
            First: reports[0].Day,
            Last: reports.Max(counts.LastDayOf),
            Cases: counts.IsCumulative ? reports[^1].Count : reports.Sum(report => report.Count)
        );
    }
}
