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

    /// <summary>Without a start, every row counts as fitted. Null if there are errors.</summary>
    public static CaseFile? Read(
        SourceFile file, CaseOptions options, DateOnly? start, FormerCounts? former, ProblemList problems
    )
    {
        bool? isCumulative = former?.IsCumulative ?? options.IsCumulative;
        TableOptions reading = options.Table with
        {
            PrefersCumulative = isCumulative == true,
            FormerOrder = former?.Order,
            PeriodDays = (former?.Period ?? options.Period)?.Days,
        };
        if (TableReader.Read(file, Use, reading, problems) is not { } table)
        {
            return null;
        }

        int errorsBefore = problems.ErrorCount;
        try
        {
            CaseFile cases = new CountReader(file.Name, table, options, former, problems).Read(start);
            return problems.ErrorCount == errorsBefore ? cases : null;
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return null;
        }
    }
}
