using ZikaCluster.Models.Cases;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>A scenario's counts, and the rows of them that its fit takes. There is at least one.</summary>
internal sealed record FittedRows(Counts Counts, Observation[] Rows, DateOnly Start)
{
    /// <summary>The day of the run on which the last row ends.</summary>
    public int End => Rows[^1].Last.DayNumber + 1 - Start.DayNumber;

    /// <summary>Counts that are given stand in for the case file. Null if there are errors, or no fit.</summary>
    public static FittedRows? Read(ScenarioFile file, Counts? given, FileFinder findFile, ProblemList problems)
    {
        if (file is not { Fit: { Data: { } data } entry, Time.Start: { } start })
        {
            return null;
        }

        CaseFile? cases = given is null
            ? Read(data, entry, start, findFile, problems)
            : new CaseFile(given, new Dictionary<DateOnly, Place>());
        Observation[] rows = cases is null ? [] : new CoveredDays(cases, entry.Reading, data.Place, problems).From(start);
        return rows.Length > 0 ? new FittedRows(cases!.Counts, rows, start) : null;
    }

    private static CaseFile? Read(ScalarNode data, FitEntry entry, DateOnly start, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        SourceFile? source = findFile(data.Text);
        if (problems.ErrorCount > errorsBefore)
        {
            return null;
        }

        if (source is null)
        {
            problems.Add(data.Place, Findings.CaseFileMissing(data.Text));
            return null;
        }

        CaseFile? cases = CaseFile.Read(source, entry.Reading, start, former: null, problems);
        return cases is null ? null : cases with { Counts = cases.Counts.Before(entry.Reading.Until) };
    }
}
