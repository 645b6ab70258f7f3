using System.Text.Json.Serialization;

namespace ZikaCluster.Models.Tables;

// These records are stored within an extract: add to them, and rename nothing.

[JsonConverter(typeof(JsonStringEnumConverter<TimeKind>))]
internal enum TimeKind
{
    Date,
    Week,
    Month,
    DayNumber,
}

/// <summary>
/// All that a table has for one time, which is a day number or the <see cref="DateOnly.DayNumber"/> of a first day. Its faults
/// are kept and not yet reported, since one in a row that is not used does no harm.
/// </summary>
internal sealed record DatedValue(int Line, string Written, double Time)
{
    /// <summary>The day on which the row says that it ends, if it does.</summary>
    public int? End { get; init; }

    public int Rows { get; init; }

    /// <summary>Of the rows that have a value.</summary>
    public double Sum { get; init; }

    public int Missing { get; init; }

    public int SecondLine { get; init; }

    public RowFault? Fault { get; init; }
}

internal sealed record RowFault(int Line, Finding Finding);

/// <summary>
/// A table's values in order of time, and where they came from. The sheet is empty unless its file can hold several.
/// </summary>
internal sealed record DatedValues(DatedValue[] Dates, TimeKind Kind, string[] TimeHeadings, string ValueHeading, string Sheet)
{
    /// <summary>Null unless the user or the dates settle it.</summary>
    public DateOrder? Order { get; init; }

    /// <summary>True if the year came from the key <c>year</c>.</summary>
    public bool LacksYears { get; init; }

    /// <summary>The columns that tell the rows of one time apart.</summary>
    public TellingColumn[] Telling { get; init; } = [];

    /// <summary>A title that speaks of running totals, if there is one.</summary>
    public string? CumulativeTitle { get; init; }

    /// <summary>The same for a label on every row.</summary>
    public string? CumulativeLabel { get; init; }
}

/// <summary>What came of reading a table. There are no values if there are errors.</summary>
internal sealed record TableReading(DatedValues? Values, IReadOnlyList<Problem> Problems, bool IsOfWholeFile);
