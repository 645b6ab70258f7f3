using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Joins a file of counts to a track's. A track is a scenario source that carries its counts.</summary>
internal static class TrackUpdate
{
    // A track cannot drop a row, so a wrong year must not get in.
    private const int LongestSilence = 300;

    /// <summary>The keys are a map of those that say how this one file is read, or empty. Null if there are errors.</summary>
    public static ScenarioSource? Apply(ScenarioSource track, SourceFile file, string keys, ProblemList problems)
    {
        if (Resolve(track, problems) is not { Fit: { } fit, File.Fit: { } entry })
        {
            return null;
        }

        Node? written = keys.Trim().Length > 0 ? YamlReader.Read(new SourceFile("--fit", keys), problems) : null;
        Fields fields = FitKeys.Reading.Open(written, problems);
        CaseOptions reading = entry.Reading.With(fields, problems);
        entry = entry with
        {
            Reading = reading with { Table = reading.Table with { KeysPlace = KeysPlace.Update } },
        };
        if (problems.HasErrors || CaseFile.Read(file, entry, fit.Start, fit.Counts, problems) is not { } update)
        {
            return null;
        }

        CaseFile joined = update with { Counts = fit.Counts.With(update.Counts) };
        RefuseStrays(joined, fit, problems);
        NoteRevisions(update, fit.Counts, problems);
        if (!problems.HasErrors)
        {
            var covered = new CoveredDays(joined, entry, Place.StartOf(file.Name), problems);
            covered.From(fit.Start);
        }

        ScenarioSource next = track.With(joined.Counts);
        return problems.HasErrors || Resolve(next, problems) is null ? null : next;
    }

    // The scenario's own notes were shown when the track was made.
    private static Scenario? Resolve(ScenarioSource source, ProblemList problems)
    {
        var found = new ProblemList();
        Scenario? scenario = source.Resolve(found);
        foreach (Problem error in found.InFileOrder().Where(problem => problem.Severity == Severity.Error))
        {
            problems.Add(error.Place, new Finding(error.Code, error.Severity, error.Message));
        }

        return scenario;
    }

    private static void RefuseStrays(CaseFile joined, Fit earlier, ProblemList problems)
    {
        DateOnly reached = earlier.Counts.Reports[^1].Day;
        DateOnly known = earlier.Counts.Reports[0].Day;
        foreach ((DateOnly day, Place place) in joined.Places.OrderBy(entry => entry.Key))
        {
            bool isFarAhead = day.DayNumber - reached.DayNumber > LongestSilence + joined.Counts.Period.Days;
            bool isFarBehind = day < known && joined.Places.Keys.Max() < earlier.Start;
            if (isFarAhead || isFarBehind)
            {
                problems.Add(place, Findings.CountFarFromTrack(day, known, reached));
                return;
            }

            reached = day > reached ? day : reached;
        }
    }

    private static void NoteRevisions(CaseFile update, Counts earlier, ProblemList problems)
    {
        (DateOnly Day, double, double)[] revised =
        [
            .. from before in earlier.Reports
            join after in update.Counts.Reports on before.Day equals after.Day
            where before != after
            select (after.Day, before.Count, after.Count),
        ];
        if (revised is [var first, ..])
        {
            problems.Add(update.Places[first.Day], Findings.CountsRevised(revised));
        }
    }
}
