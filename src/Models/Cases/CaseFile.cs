using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>A case file's counts, and the place in it of each day's.</summary>
internal sealed record CaseFile(Counts Counts, IReadOnlyDictionary<DateOnly, Place> Places)
{
    /// <summary>An update is read with the period and the kind of the counts that it joins. Null if there are errors.</summary>
    public static CaseFile? Read(SourceFile file, FitEntry fit, DateOnly start, Counts? earlier, ProblemList problems)
    {
        bool? isCumulative = earlier?.IsCumulative ?? fit.IsCumulative;
        TableOptions options = fit.Reading.Table with { PrefersCumulative = isCumulative == true, FormerOrder = earlier?.Order };
        if (TableReader.Read(file, options, problems) is not { } table)
        {
            return null;
        }

        try
        {
            return new CountReader(Place.StartOf(file.Name), table, fit, options, problems).Read(start, earlier);
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return null;
        }
    }
}
