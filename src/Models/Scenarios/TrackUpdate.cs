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

        var fields = new Fields(
            keys.Trim().Length > 0 ? YamlReader.Read(new SourceFile("--fit", keys), problems) : null,
            problems,
            CaseOptions.Keys
        );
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
        _ = problems.HasErrors ? [] : new CoveredDays(joined, entry, Place.StartOf(file.Name), problems).From(fit.Start);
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
            problems.Error(error.Place, error.Message);
        }

        return scenario;
    }

    private static void RefuseStrays(CaseFile joined, Fit earlier, ProblemList problems)
    {
        DateOnly reached = earlier.Counts.Reports[^1].Day,
            known = earlier.Counts.Reports[0].Day;
        foreach ((DateOnly day, Place place) in joined.Places.OrderBy(entry => entry.Key))
        {
            if (
                day.DayNumber - reached.DayNumber > LongestSilence + joined.Counts.Period.Days
                || (day < earlier.Start && day < known && joined.Places.Keys.Max() < earlier.Start)
            )
            {
                problems.Error(
                    place,
                    $"{Dates.Format(day)} lies far from the track's counts, which run from {Dates.Format(known)} to "
                        + $"{Dates.Format(reached)}; check its year"
                );
                return;
            }

            reached = day > reached ? day : reached;
        }
    }

    private static void NoteRevisions(CaseFile update, Counts earlier, ProblemList problems)
    {
        (Report Before, Report After)[] revised =
        [
            .. from before in earlier.Reports
            join after in update.Counts.Reports on before.Day equals after.Day
            where before != after
            select (before, after),
        ];
        if (revised is [var first, ..])
        {
            IEnumerable<string> changes = revised.Select(pair =>
                $"{Dates.Format(pair.After.Day)} from {Wording.Count(pair.Before.Count)} to {Wording.Count(pair.After.Count)}"
            );
            problems.Note(update.Places[first.After.Day], $"this revises {Wording.List(changes)}");
        }
    }
}
