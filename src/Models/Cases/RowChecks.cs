using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>
/// Reports the faults of the rows that are fitted. A faulty row outside the fit does no harm, and is dropped with no report.
/// </summary>
internal sealed class RowChecks(string file, DatedValues table, CaseOptions options, ProblemList problems)
{
    private const int LongestSilence = 120;
    private const int MostStrayCases = 2;
    private const int NearlyAYear = 300;

    private bool AddsRepeats => options.Table.SumsRepeats || options.Table.IsLineList;

    /// <summary>The sound rows, and how many of the last of them are incomplete.</summary>
    public (PeriodCount[] Rows, int Incomplete) Checked(PeriodCount[] rows, DateOnly? start, bool isCumulative)
    {
        // The total on the day before day 0 sets the level.
        DateOnly? firstDay = isCumulative && start > DateOnly.MinValue ? start.Value.AddDays(-1) : start;
        PeriodCount[] fitted = Array.FindAll(rows, row => row.LiesWithin(firstDay, options.Until));
        PeriodCount[] reported = Array.FindAll(fitted, row => row.IsComplete || IsFaulty(row));
        PeriodCount[] late = options.SumsToWeeks ? [] : [.. reported.TakeLast(options.Incomplete)];
        PeriodCount[] checkedRows = [.. fitted.Except(late)];
        ReportFaults([.. checkedRows.Select(row => row.Source!)]);
        PeriodCount[] sound = Array.FindAll(rows, row => !IsFaulty(row));
        return (sound, options.Incomplete - late.Count(IsFaulty));
    }

    /// <summary>A wrong year in the last row would have the forecast start from there.</summary>
    public void WarnOfLastYear(PeriodCount[] rows)
    {
        PeriodCount[] kept = Array.FindAll(rows, row => row.LiesWithin(null, options.Until));
        if (options.Table.IsLineList || kept is not [.., var earlier, var before, var last])
        {
            return;
        }

        int usualGap = before.First.DayNumber - earlier.First.DayNumber;
        if (last.First.DayNumber - before.First.DayNumber > NearlyAYear + (2 * usualGap))
        {
            Report(last.Source!.Line, Findings.LastRowApart(last.First, before.First));
        }
    }

    /// <summary>A wrong year in a line list would add months of zeros.</summary>
    public void WarnOfStrays(PeriodCount[] rows, DateOnly? start)
    {
        PeriodCount[] fitted = Array.FindAll(rows, row => row.LiesWithin(start, options.Until));
        if (fitted is [.., var before, var last] && last.Cases <= MostStrayCases)
        {
            WarnIfApart(last, last.First.DayNumber - before.First.DayNumber);
        }

        if (start is null && fitted is [var first, var after, ..] && first.Cases <= MostStrayCases)
        {
            WarnIfApart(first, after.First.DayNumber - first.First.DayNumber);
        }
    }

    private void WarnIfApart(PeriodCount row, int days)
    {
        if (days > LongestSilence)
        {
            Report(row.Source!.Line, Findings.StrayCases(row.First, days));
        }
    }

    // An extract comes from a client, so its sums are not taken on trust.
    private static bool IsCount(double sum) => sum >= 0 && double.IsInteger(sum) && sum <= 1e15;

    private bool IsFaulty(PeriodCount row) =>
        row.Source is { } date
        && (date.Fault is not null || IsRepeated(date) || !IsCount(date.Sum));

    private bool IsRepeated(DatedValue date) => date.Rows > 1 && !AddsRepeats;

    private void ReportFaults(DatedValue[] dates)
    {
        // Faults in the other places' rows would only hide that one place is to be chosen.
        if (Array.Find(dates, IsRepeated) is { } repeated)
        {
            bool mayBeLineList = Headings.CountRank(table.ValueHeading) == 0;
            WhereOffer offer = options.Table.Offer(table.Telling);
            Report(repeated.SecondLine, Findings.RepeatedDate(repeated.Written, repeated.Line, mayBeLineList, offer));
            return;
        }

        bool saidTotal = false;
        foreach (DatedValue date in dates.Where(date => date.Fault is not null || !IsCount(date.Sum)))
        {
            (int line, Finding finding) = date.Fault ?? NotACount(date);
            bool isTotal = finding.Code == Findings.CodeOf(nameof(Findings.TotalOfOtherRows));
            if (!(isTotal && saidTotal))
            {
                Report(line, finding with { Severity = Severity.Error });
            }

            saidTotal |= isTotal;
        }

        bool hasSums = !options.Table.IsLineList && dates.Any(date => date.Rows > 1);
        if (hasSums && !problems.HasErrors)
        {
            NoteSums(dates);
        }
    }

    private RowFault NotACount(DatedValue date) =>
        new(date.Line, Findings.NotACount(Wording.Exact(date.Sum), options.KeysPlace));

    // Rows that are simply there twice would double the count, and so would two kinds of case.
    private void NoteSums(DatedValue[] dates)
    {
        if (table.Telling.Length > 0)
        {
            Report(1, Findings.RowsAdded(table.Telling));
        }

        int usual = dates.CountBy(date => date.Rows).MaxBy(size => size.Value).Key;
        if (Array.Find(dates, date => date.Rows != usual) is { } uneven)
        {
            int line = Math.Max(uneven.Line, uneven.SecondLine);
            Report(line, Findings.UnevenRepeats(uneven.Written, uneven.Rows, usual));
        }
    }

    private void Report(int line, Finding finding) => problems.Add(Place.AtLine(file, line), finding.Of("rows"));
}
