using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

internal enum DatedBy
{
    Start,
    End,
}

internal enum RepeatedDates
{
    Error,
    Sum,
}

internal enum FallingTotals
{
    Error,
    Skip,
}

internal enum MissingCounts
{
    Skip,
    Zero,
}

internal enum SummedTo
{
    Week,
}

/// <summary>The keys that say how a case file is read, and what its counts are. Null is for a key that is not given.</summary>
internal sealed record CaseOptions(TableOptions Table)
{
    public DateOnly? Until { get; init; }

    public Period? Period { get; init; }

    public bool? IsCumulative { get; init; }

    public bool MissingIsZero { get; init; }

    public DatedBy? DatedBy { get; init; }

    public bool SumsToWeeks { get; init; }

    public bool SkipsFalls { get; init; }

    public int Incomplete { get; init; }

    public KeysPlace KeysPlace => Table.KeysPlace;

    public static CaseOptions Read(Fields fields, KeysPlace keys, ProblemList problems)
    {
        var options = new CaseOptions(new TableOptions { HoldsCounts = true, KeysPlace = keys })
        {
            Until = FitKeys.Until.Read(fields),
            Period = ReadPeriod(fields),
            IsCumulative = FitKeys.Cumulative.Read(fields),
            MissingIsZero = FitKeys.Missing.Read(fields) == MissingCounts.Zero,
        };
        return options.With(fields, problems);
    }

    /// <summary>These options, with those of <see cref="FitKeys.Reading"/> that are given in place of their own.</summary>
    public CaseOptions With(Fields fields, ProblemList problems)
    {
        Fields columns = FitKeys.Columns.Read(fields);
        ScalarNode? count = FitKeys.CountColumn.Read(columns);
        bool? saysLineList = FitKeys.OneCasePerRow.Read(fields);
        bool isLineList = saysLineList ?? Table.IsLineList;
        if (isLineList && count is not null)
        {
            problems.Add(count.Place, Findings.CountColumnInLineList());
        }

        if (saysLineList == true && IsCumulative == true)
        {
            Finding finding = KeysPlace == KeysPlace.Update ? Findings.LineListForTotals() : Findings.CumulativeLineList();
            problems.Add(fields[FitKeys.OneCasePerRow]!.Place, finding);
        }

        return this with
        {
            Table = Table.With(fields, columns, problems) with
            {
                Value = isLineList ? null : count ?? Table.Value,
                IsLineList = isLineList,
                SumsRepeats = FitKeys.Repeats.Read(fields) is { } repeats ? repeats == RepeatedDates.Sum : Table.SumsRepeats,
            },
            DatedBy = FitKeys.DatedBy.Read(fields) ?? DatedBy,
            SumsToWeeks = FitKeys.SumTo.Read(fields) is not null || SumsToWeeks,
            SkipsFalls = FitKeys.Falls.Read(fields) is { } falls ? falls == FallingTotals.Skip : SkipsFalls,
            Incomplete = (int?)FitKeys.Incomplete.Read(fields) ?? Incomplete,
        };
    }

    private static Period? ReadPeriod(Fields fields)
    {
        if (fields[FitKeys.Period] is ScalarNode { Text: "month" })
        {
            return Period.Month;
        }

        return FitKeys.Period.Read(fields) is { } days ? new Period((int)days) : null;
    }
}
