using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>Turns a table's dated numbers into reports: their kind, their period, and the day that each belongs to.</summary>
internal sealed class CountReader(Place top, DatedValues table, FitEntry fit, TableOptions options, ProblemList problems)
{
    public CaseFile Read(DateOnly start, Counts? earlier)
    {
        IGrouping<DateOnly, DatedValue>[] days =
        [
            .. table
                .Rows.GroupBy(row =>
                    DateOf(row, row.Time + (table.Times.Kind == TimeKind.DayNumber ? start.DayNumber : 0), start)
                )
                .OrderBy(day => day.Key),
        ];
        RefuseRepeats(days);
        if (earlier is not null && CountKind.Mismatch(table.ValueHeading, earlier, options) is { } mismatch)
        {
            throw new RefusalException(top, mismatch);
        }

        bool isCumulative = earlier?.IsCumulative
            ?? CountKind.IsCumulative(
                table.ValueHeading,
                days.Select(day => day.Sum(row => row.Value ?? 0)),
                fit.IsCumulative,
                options,
                text => problems.Warning(top, text)
            );
        DateOnly[] dates = [.. days.Select(day => day.Key)];
        Period period = PeriodOf(dates, earlier?.Period, isCumulative);
        bool isByEnd = !isCumulative && IsDatedByEnd(period, dates);

        // A day with a district missing is itself missing: a part must not pass for the whole.
        (Report Report, Place Place)[] reports =
        [
            .. days.Where(day => (fit.MissingIsZero && !isCumulative) || day.All(row => row.Value is not null))
                .Select(day => (new Report(Placed(day.Key), day.Sum(row => row.Value ?? 0)), day.First().Place)),
        ];
        if (reports.Length == 0)
        {
            throw new RefusalException(top, $"there are no counts under {Wording.Quote(table.ValueHeading)}; fill them in");
        }

        var counts = new Counts(
            [.. reports.Select(entry => entry.Report)],
            period,
            isCumulative,
            fit.Reading.Incomplete,
            table.Times.Order,
            table.ValueHeading,
            fit.Reading.SkipsFalls
        );
        problems.Note(top, Describe(counts, blank: days.Length - reports.Length));
        return new CaseFile(
            counts,
            reports.DistinctBy(entry => entry.Report.Day).ToDictionary(entry => entry.Report.Day, entry => entry.Place)
        );

        DateOnly Placed(DateOnly day) =>
            isCumulative && LabelPeriod is { } label ? label.After(day).AddDays(-1)
            : isByEnd ? period.After(day.AddDays(1), -1)
            : day;
    }

    private Period? LabelPeriod =>
        table.Times.Kind switch
        {
            TimeKind.Week => new Period(7),
            TimeKind.Month => Period.Month,
            _ => null,
        };

    private static DateOnly DateOf(DatedValue row, double day, DateOnly start) =>
        double.IsInteger(day) && Math.Abs(day - start.DayNumber) <= Limits.FitDays && day is > 100_000 and < 3_400_000
            ? DateOnly.FromDayNumber((int)day)
            : throw new RefusalException(
                row.Place,
                $"{Wording.Quote(row.Written)} is not a whole day within {Wording.Count(Limits.FitDays)} days of "
                    + $"'time.start'; check the year of both"
            );

    private void RefuseRepeats(IGrouping<DateOnly, DatedValue>[] days)
    {
        if (!fit.Reading.SumsRepeats && days.FirstOrDefault(day => day.Skip(1).Any())?.ToArray() is [var first, var second, ..])
        {
            throw new RefusalException(
                second.Place,
                $"{Wording.Quote(second.Written)} is also on line {first.Place.Line}; to add up the rows of each date, "
                    + $"{options.Mend("repeats: sum")}"
            );
        }

        // Rows that are simply there twice would double the count.
        if (days.CountBy(day => day.Count()).OrderByDescending(rows => rows.Value).ToArray() is [var usual, _, ..])
        {
            IGrouping<DateOnly, DatedValue> odd = days.First(day => day.Count() != usual.Key);
            problems.Note(
                odd.Last().Place,
                $"{Wording.Quote(odd.First().Written)} adds up {Wording.Count(odd.Count(), "row")}, and most dates {usual.Key}"
            );
        }
    }

    private bool IsDatedByEnd(Period period, DateOnly[] days)
    {
        bool seemsSo =
            Headings.IsEnd(table.Times.Heading) || (period == Period.Month && days.All(day => day.AddDays(1).Day == 1));
        if (seemsSo && fit.Reading.DatedBy is null && LabelPeriod is null)
        {
            problems.Note(
                top,
                $"each date under {Wording.Quote(table.Times.Heading)} was read as its row's last day; if it is the "
                    + $"first, {options.Mend("dated_by: start")}"
            );
        }

        return LabelPeriod is null && (fit.Reading.DatedBy is { } said ? said == DatedBy.End : seemsSo);
    }

    private Period PeriodOf(DateOnly[] days, Period? earlier, bool isCumulative)
    {
        int[] gaps = [.. days.Zip(days.Skip(1), (day, next) => next.DayNumber - day.DayNumber)];
        Period? commonest =
            gaps.Length == 0 ? null
            : gaps.Min() is >= 28 and <= 31 && (days.All(day => day.Day == 1) || days.All(day => day.AddDays(1).Day == 1))
                ? Period.Month
            : new Period(gaps.CountBy(gap => gap).MaxBy(gap => (gap.Value, -gap.Key)).Key);
        Period? given = earlier ?? fit.Period;

        // Weekly rows sent to a daily track would each be taken for one day's cases.
        Period? evident = LabelPeriod
            ?? (
                earlier is not null && commonest == Period.Month ? commonest
                : earlier is { Days: > 0 and < 7 } && gaps.Length > 0 && gaps.All(gap => gap % 7 == 0) ? new Period(7)
                : null
            );
        if (!isCumulative && given is not null && evident is not null && evident != given)
        {
            throw new RefusalException(
                top,
                $"each of these rows covers {evident}, but each of the fit's covers {given}; give counts of one period "
                    + $"throughout, or send such rows one at a time"
            );
        }

        return given
            ?? LabelPeriod
            ?? commonest
            ?? throw new RefusalException(
                top,
                $"one date does not show how long a row lasts; {options.Mend(["period: 7", "period: 1"], "")}"
            );
    }

    private string Describe(Counts counts, int blank) =>
        $"read {table.Source}: {Wording.Count(counts.Reports.Count, "row")}"
        + (counts.IsCumulative ? " of running totals" : $" of {counts.Period}")
        + $" from {Dates.Format(counts.Reports[0].Day)} to {Dates.Format(counts.LastDayOf(counts.Reports[^1]))}, "
        + (
            counts.IsCumulative
                ? $"ending at {Wording.Count(counts.Reports[^1].Count)}"
                : $"{Wording.Count(counts.Reports.Sum(report => report.Count))} in all"
        )
        + (blank > 0 ? $"; {Wording.Count(blank, "date")} with no count left out" : "");
}
