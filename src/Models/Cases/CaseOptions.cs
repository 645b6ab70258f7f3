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

/// <summary>The keys that say how one case file is read. Null is for a key that is not given.</summary>
internal sealed record CaseOptions(TableOptions Table, DatedBy? DatedBy, bool SumsRepeats, bool SkipsFalls, int Incomplete)
{
    public static CaseOptions Usual { get; } =
        new(
            new TableOptions { HoldsCounts = true, KeysPlace = KeysPlace.Fit },
            DatedBy: null,
            SumsRepeats: false,
            SkipsFalls: false,
            Incomplete: 0
        );

    /// <summary>These options, with the keys that are given in place of their own.</summary>
    public CaseOptions With(Fields fields, ProblemList problems)
    {
        Fields columns = FitKeys.Columns.Read(fields);
        ScalarNode? format = FitKeys.DateFormat.Read(fields);
        if (format is not null && DateSpelling.OrderOf(format.Text) is null)
        {
            problems.Add(format.Place, Findings.UnknownDateFormat(format.Text));
        }

        return new CaseOptions(
            Table with
            {
                Sheet = FitKeys.Sheet.Read(fields) ?? Table.Sheet,
                Time = FitKeys.DateColumn.Read(columns) ?? Table.Time,
                Value = FitKeys.CountColumn.Read(columns) ?? Table.Value,
                Order = format is null ? Table.Order : DateSpelling.OrderOf(format.Text),
                Weeks = FitKeys.Weeks.Read(fields) ?? Table.Weeks,
            },
            FitKeys.DatedBy.Read(fields) ?? DatedBy,
            FitKeys.Repeats.Read(fields) is { } repeats ? repeats == RepeatedDates.Sum : SumsRepeats,
            FitKeys.Falls.Read(fields) is { } falls ? falls == FallingTotals.Skip : SkipsFalls,
            (int?)FitKeys.Incomplete.Read(fields) ?? Incomplete
        );
    }
}
