using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of case counts: their kind, their periods and the rows that are fitted. A period of 0 days is a calendar month.
internal static partial class Findings
{
    public static Finding FitWithoutData() => Error("the fit names no counts; add a line such as 'data: cases.csv'");

    public static Finding UnusedDispersion() =>
        Warning("Poisson counts have no dispersion, so this is not used; remove it, or use 'negative-binomial'");

    public static Finding CountKindAssumed(string heading, bool isCumulative, KeysPlace keys)
    {
        string reading = isCumulative ? "was read as a running total" : "keeps rising, and was read as new cases";
        return Warning($"{Quote(heading)} {reading}; to be sure, {PutKey(keys, "cumulative: true", "cumulative: false")}");
    }

    public static Finding CountKindUnstated(string words, KeysPlace keys) =>
        Error(
            $"{Quote(words)} says that the counts may be running totals; {PutKey(keys, "cumulative: true", "cumulative: false")}"
        );

    public static Finding CountKindMismatch(string heading, bool trackIsCumulative, KeysPlace keys)
    {
        string conflict = trackIsCumulative
            ? "new cases, but the track holds running totals"
            : "a running total, but the track holds new cases";
        string mend = PutKey(keys, $"columns: {{ count: {AsYaml(heading)} }}");
        return Error($"{Quote(heading)} seems to be {conflict}; send those, or if it is right, {mend}");
    }

    public static Finding NoCounts(string heading) => Error($"there are no counts under {Quote(heading)}; fill them in");

    public static Finding CountDateOutOfRange(string text) =>
        Error($"{Quote(text)} is not a whole day within {Count(Limits.FitDays)} days of 'time.start'; check the year of both");

    public static Finding PeriodOfLineList() =>
        Error(
            "a line list is counted by its own days or weeks, whatever 'period' says; remove that, and for weeks put "
                + "'sum_to: week'"
        );

    public static Finding CannotSumToWeeks() => Error("'sum_to: week' adds up days, but these rows are longer; remove it");

    public static Finding PartWeeksLeftOut(IReadOnlyList<DateOnly> weeks, double cases, KeysPlace keys) =>
        Note(
            $"{Count(weeks.Count, "week")} with {Count(cases)} cases {(weeks.Count == 1 ? "lacks" : "lack")} some days, and "
                + $"cannot be used (from {List(weeks.Select(Dates.Format))}); if those days had no cases, "
                + PutKey(keys == KeysPlace.Update ? KeysPlace.Fit : keys, "missing: zero")
        );

    public static Finding EndDatesAssumed(string heading, KeysPlace keys) =>
        Note(
            $"each date under {Quote(heading)} was read as its row's last day; if it is the first, "
                + PutKey(keys, "dated_by: start")
        );

    public static Finding PeriodMismatch(int rowDays, int fitDays) =>
        Error(
            $"each of these rows covers {Period(rowDays)}, but each of the fit's covers {Period(fitDays)}; "
                + "give counts of one period throughout, or send such rows one at a time"
        );

    public static Finding UnclearPeriod(KeysPlace keys) =>
        Error($"one date does not show how long a row lasts; {PutKey(keys, "period: 7", "period: 1")}");

    public static Finding CountsRead(CountsSummary read)
    {
        string sheet = read.Sheet.Length > 0 ? $" of the sheet {Quote(read.Sheet)}" : "";
        string counted = read.ValueHeading.Length > 0 ? Quote(read.ValueHeading) : "one case on each row";
        string source = $"{counted} by {QuotedList(read.TimeHeadings)}{sheet}";
        string length = read.PeriodDays is { } days ? Period(days) : "several lengths";
        string kind = read.IsCumulative ? "running totals" : length;
        string span = $"from {Dates.Format(read.First)} to {Dates.Format(read.Last)}";
        string cases = read.IsCumulative ? $"ending at {Count(read.Cases)}" : $"{Count(read.Cases)} in all";
        string blanks = read.BlankDates > 0 ? $"; {Count(read.BlankDates, "date")} with no count left out" : "";
        return Note($"read {source}: {Count(read.Rows, "row")} of {kind} {span}, {cases}{blanks}");
    }

    public static Finding RowsBeforeStart(int rows, double cases)
    {
        string fate = rows == 1 ? "begins before day 0, and is left out" : "begin before day 0, and are left out";
        return Note($"{Count(rows, "row")} with {Count((long)cases, "case")} {fate}");
    }

    public static Finding LastRowApart(DateOnly day, DateOnly before) =>
        Warning($"the last row, of {Dates.Format(day)}, lies far after that of {Dates.Format(before)}; check its year");

    public static Finding NoRowsToFit() =>
        Error("no row is left to fit; check 'time.start', 'until' and 'incomplete' against the dates");

    public static Finding TooManyRowsToFit(int rows) =>
        Error(
            $"{Count(rows)} rows are over the limit of {Count(Limits.FitRows)}; add them up with 'sum_to: week', or start later"
        );

    /// <summary>The period is null if the first row gives its own last day.</summary>
    public static Finding OverlappingRows(DateOnly first, DateOnly second, int? periodDays)
    {
        string mend = periodDays is { } days
            ? $", since each lasts {Period(days)}; check their dates, and 'period'"
            : "; check their dates, or choose rows of one length with 'where'";
        return Error($"the rows from {Dates.Format(first)} and {Dates.Format(second)} overlap{mend}");
    }

    public static Finding FallingTotal(IEnumerable<TotalFall> falls, KeysPlace keys) =>
        Error(
            $"the running total falls on {List(falls.Select(FallInWords))}; correct those rows, or "
                + $"{PutKey(keys, "falls: skip")} to leave out the intervals into and out of them"
        );

    public static Finding FallsLeftOut(IEnumerable<TotalFall> falls) =>
        Note(
            $"the running total falls on {List(falls.Select(FallInWords))}; the intervals into and out of those rows are left out"
        );

    private static string FallInWords(TotalFall fall)
    {
        string row = fall.Line is { } line ? $"line {line}" : Dates.Format(fall.Day);
        return $"{row} ({Count(fall.Before)} to {Count(fall.After)})";
    }
}

/// <summary>A running total that is below the one before it. One that a track had stored has no line.</summary>
internal sealed record TotalFall(int? Line, DateOnly Day, double Before, double After);

/// <summary>What was read from a case file. Of running totals, the cases are the last.</summary>
internal sealed record CountsSummary(
    string Sheet,
    string ValueHeading,
    IReadOnlyList<string> TimeHeadings,
    int Rows,
    int BlankDates,
    bool IsCumulative,
    int? PeriodDays,
    DateOnly First,
    DateOnly Last,
    double Cases
);
