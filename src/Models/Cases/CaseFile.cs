using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>
/// What an update must agree with: the kind and the period of a track's counts, and how its files were written.
/// </summary>
internal sealed record FormerCounts(Period Period, bool IsCumulative, DateOrder? Order, string? Heading);

/// <summary>A case file's counts, and the place in it of each day's.</summary>
internal sealed record CaseFile(Counts Counts, IReadOnlyDictionary<DateOnly, Place> Places)
{
    // Stored extracts name their reading by it.
    private const string Use = "fit";

    /// <summary>True if its weeks have no year, but for the key <c>year</c>.</summary>
    public bool LacksYears { get; init; }

    /// <summary>True if it has day numbers and no dates.</summary>
    public bool HasDayNumbers { get; init; }

    /// <summary>Without the rows that end on or after a day.</summary>
    public CaseFile Before(DateOnly? day) => this with { Counts = Counts.Before(day) };

    /// <summary>Without a start, every row counts as fitted. Null if there are errors.</summary>
    public static CaseFile? Read(
        SourceFile file, CaseOptions options, DateOnly? start, FormerCounts? former, ProblemList problems
    )
    {
        DatedValues? table = ReadTable(file, Use, options, former, problems);
        return table is null ? null : Of(file.Name, table, options, start, former, problems);
    }

    /// <summary>The use names this reading among others of the same file. Null if there are errors.</summary>
    public static DatedValues? ReadTable(
        SourceFile file, string use, CaseOptions options, FormerCounts? former, ProblemList problems
    )
    {
        bool? isCumulative = former?.IsCumulative ?? options.IsCumulative;
        TableOptions reading = options.Table with
        {
            PrefersCumulative = isCumulative == true,
            FormerOrder = former?.Order,
            PeriodDays = (former?.Period ?? options.Period)?.Days,
        };
        return TableReader.Read(file, use, reading, problems);
    }

    /// <summary>Null if there are errors.</summary>
    public static CaseFile? Of(
        string file, DatedValues table, CaseOptions options, DateOnly? start, FormerCounts? former, ProblemList problems
    )
    {
        int errorsBefore = problems.ErrorCount;
        try
        {
            CaseFile cases = new CountReader(file, table, options, former, problems).Read(start);
            return problems.ErrorCount == errorsBefore ? cases : null;
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return null;
        }
    }
}
