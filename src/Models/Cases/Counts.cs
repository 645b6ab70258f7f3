using System.Text.Json.Serialization;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>How long a row of counts lasts: some days, or a calendar month if that is 0.</summary>
internal sealed record Period(int Days)
{
    public static Period Month { get; } = new(0);

    public static Period Week { get; } = new(7);

    [JsonIgnore]
    public double MeanDays => Days == 0 ? 365.25 / 12 : Days;

    /// <summary>The first day of the period so many later, or earlier.</summary>
    public DateOnly After(DateOnly first, int periods = 1) =>
        Days == 0 ? first.AddMonths(periods) : first.AddDays(periods * Days);

    public DateOnly LastDayFrom(DateOnly first) => After(first).AddDays(-1);

    public override string ToString() => Wording.Period(Days);
}

/// <summary>
/// A number as it was reported: new cases in the period from a day, or all cases by the end of that day. It has a last day if it
/// covers other days than the usual period's.
/// </summary>
internal sealed record Report(
    DateOnly Day,
    double Count,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateOnly? Last = null
);

/// <summary>The cases from one day to another, both included.</summary>
internal sealed record Observation(DateOnly First, DateOnly Last, double Count)
{
    /// <summary>In a fit by cell, which of the observed cells it is of.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Cell { get; init; }

    [JsonIgnore]
    public int Days => Last.DayNumber - First.DayNumber + 1;
}

/// <summary>
/// All that has been reported, in order of day. A track stores this. The last <c>Incomplete</c> periods are not fitted, and
/// <c>Order</c> and <c>Heading</c> are how its files were written.
/// </summary>
internal sealed record Counts(
    IReadOnlyList<Report> Reports,
    Period Period,
    bool IsCumulative,
    int Incomplete,
    DateOrder? Order,
    string? Heading = null,
    bool SkipsFalls = false
)
{
    /// <summary>What a track's earlier versions had for their last rows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EarlyCount>? Early { get; init; }

    /// <summary>The day of the newest row that a track has had, if that has been dropped since.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Newest { get; init; }

    /// <summary>True if no report is still to come, as in a backtest.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AreFinal { get; init; }

    public DateOnly LastDayOf(Report report) => IsCumulative ? report.Day : report.Last ?? Period.LastDayFrom(report.Day);

    public FormerCounts AsFormer() => new(Period, IsCumulative, Order, Heading);

    /// <summary>Without the rows that end on or after a day.</summary>
    public Counts Before(DateOnly? day)
    {
        if (day is null)
        {
            return this;
        }

        return this with { Reports = [.. Reports.Where(report => LastDayOf(report) < day)] };
    }

    public bool IsSameAs(Counts other) => Reports.SequenceEqual(other.Reports) && Incomplete == other.Incomplete;

    /// <summary>With later reports, which replace those of the same days.</summary>
    public Counts With(Counts later)
    {
        // Rows that are incomplete in an older file are not these counts' last ones, so they are passed over.
        bool isOlder = Reports.Count > 0 && later.Reports[^1].Day < Reports[^1].Day;
        IEnumerable<Report> taken = later.Reports.SkipLast(isOlder ? later.Incomplete : 0);
        IEnumerable<Report> merged = taken.UnionBy(Reports, report => report.Day);
        return later with
        {
            Incomplete = isOlder ? Incomplete : later.Incomplete,
            Reports = [.. merged.OrderBy(report => report.Day)],
            Order = later.Order ?? Order,
            Heading = Heading,
            SkipsFalls = later.SkipsFalls || SkipsFalls,
        };
    }
}
