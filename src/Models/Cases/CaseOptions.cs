using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

internal enum DatedBy
{
    Start,
    End,
}

/// <summary>The keys that say how one case file is read. Null is for a key that is not given.</summary>
internal sealed record CaseOptions(TableOptions Table, DatedBy? DatedBy, bool SumsRepeats, bool SkipsFalls, int Incomplete)
{
    public static readonly string[] Keys =
    [
        "columns",
        "sheet",
        "date_format",
        "weeks",
        "dated_by",
        "repeats",
        "falls",
        "incomplete",
    ];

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
        Fields columns = fields.Section("columns", "date", "count");
        ScalarNode? format = fields.Scalar("date_format");
        if (format is not null && DateSpelling.OrderOf(format.Text) is null)
        {
            problems.Add(format.Place, Findings.UnknownDateFormat(format.Text));
        }

        return new CaseOptions(
            Table with
            {
                Sheet = fields.Scalar("sheet") ?? Table.Sheet,
                Time = columns.Scalar("date") ?? Table.Time,
                Value = columns.Scalar("count") ?? Table.Value,
                Order = format is null ? Table.Order : DateSpelling.OrderOf(format.Text),
                Weeks = fields.Choice<WeekSystem>("weeks") ?? Table.Weeks,
            },
            fields.Choice<DatedBy>("dated_by") ?? DatedBy,
            fields.Choice<Repeats>("repeats") is { } repeats ? repeats == Repeats.Sum : SumsRepeats,
            fields.Choice<Falls>("falls") is { } falls ? falls == Falls.Skip : SkipsFalls,
            (int?)fields.Whole("incomplete", 0, Limits.FitRows) ?? Incomplete
        );
    }

    private enum Repeats
    {
        Error,
        Sum,
    }

    private enum Falls
    {
        Error,
        Skip,
    }
}
