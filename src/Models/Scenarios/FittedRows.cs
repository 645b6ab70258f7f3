using ZikaCluster.Models.Cases;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Scenarios;

/// <summary>A scenario's counts, and the rows of them that its fit takes. There is at least one.</summary>
internal sealed record FittedRows(Counts Counts, Observation[] Rows, DateOnly Start)
{
    /// <summary>
    /// In a fit by cell, the labels of each. The counts are then the first one's, and the rows are those of all.
    /// </summary>
    public string[] Locations { get; init; } = [];

    /// <summary>The day of the run on which the last row ends.</summary>
    public int End => Dates.DaysThrough(Start, Rows[^1].Last);

    /// <summary>Counts that are given stand in for the case file. Null if there are errors, or no fit.</summary>
    public static FittedRows? Read(
        ScenarioFile file, Counts? given, Lazy<Shapes?> shapes, FileFinder findFile, ProblemList problems
    )
    {
        if (file is not { Fit: { Data: { } data } entry, Time.Start: { } start })
        {
            return null;
        }

        if (entry.By.Count > 0)
        {
            SourceFile? source = Find(data, findFile, problems);
            return source is null
                ? null
                : new CountsByCell(entry, source, start, file.IsFiltered, problems).Read(shapes.Value);
        }

        CaseFile? cases = given is null
            ? Read(data, entry, start, findFile, problems)
            : new CaseFile(given, new Dictionary<DateOnly, Place>());
        Observation[] rows = cases is null
            ? []
            : new CoveredDays(cases, entry.Reading, data.Place, problems).From(start);
        return rows.Length > 0 ? new FittedRows(cases!.Counts, rows, start) : null;
    }

    private static CaseFile? Read(ScalarNode data, FitEntry entry, DateOnly start, FileFinder findFile, ProblemList problems)
    {
        SourceFile? source = Find(data, findFile, problems);
        CaseFile? cases = source is null ? null : CaseFile.Read(source, entry.Reading, start, former: null, problems);
        return cases?.Before(entry.Reading.Until);
    }

    private static SourceFile? Find(ScalarNode data, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        SourceFile? source = findFile(data.Text);
        if (source is null && problems.ErrorCount == errorsBefore)
        {
            problems.Add(data.Place, Findings.CaseFileMissing(data.Text));
        }

        return problems.ErrorCount == errorsBefore ? source : null;
    }
}
