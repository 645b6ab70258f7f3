using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// What makes a track's next version: a changed scenario, dates to drop, a file of counts, or several of these, in that order. A
/// track is a scenario source that carries its counts. The keys say how the file is read, and each drop is a date or two.
/// </summary>
internal sealed record TrackUpdate(
    SourceFile? File, string Keys = "", IReadOnlyList<string>? Drops = null, ScenarioSource? Scenario = null
)
{
    // A wrong year would stretch the run to reach it.
    private const int LongestSilence = 300;

    private static readonly Place DropPlace = new("", 1, 1, "drop");

    /// <summary>Null if there are errors.</summary>
    public ScenarioSource? ApplyTo(ScenarioSource track, ProblemList problems)
    {
        Counts counts = Dropped(track.Adjustments.Counts!, problems);
        var reading = TrackReading.Of(track);
        reading = Scenario is null ? reading : reading.Under(ReadChanged(reading, problems));
        if (File is null || problems.HasErrors)
        {
            return problems.HasErrors ? null : Next(track, counts, reading.RememberedKeys, problems);
        }

        if (reading.Read(File, Keys, problems) is not var (update, options, keys))
        {
            return null;
        }

        CaseFile joined = update with { Counts = counts.With(update.Counts) };
        RefuseStrays(joined, track.Adjustments.Counts!, reading.Start, problems);
        RefuseOldYear(update, counts, problems);
        NoteRevisions(update, counts, problems);
        if (!problems.HasErrors)
        {
            var covered = new CoveredDays(joined, options, Place.StartOf(File.Name), problems);
            covered.From(reading.Start);
        }

        return problems.HasErrors ? null : Next(track, joined.Counts, keys, problems);
    }

    /// <summary>Whether the source that this made would give what the track's own does.</summary>
    public static bool ChangesNothing(ScenarioSource track, ScenarioSource next)
    {
        (Adjustments before, Adjustments after) = (track.Adjustments, next.Adjustments);
        bool hasSameFiles = next.Files.All(file => track.Files.GetValueOrDefault(file.Key)?.Text == file.Value.Text);
        return hasSameFiles
            && next.Scenario.Text == track.Scenario.Text
            && (before.Members, before.Preset) == (after.Members, after.Preset)
            && before.Counts!.IsSameAs(after.Counts!);
    }

    // An unchanged scenario's own notes were shown when it came.
    private static Scenario? Resolve(ScenarioSource source, ProblemList problems)
    {
        var found = new ProblemList();
        Scenario? scenario = source.Resolve(found);
        problems.AddAll(found.InFileOrder().Where(problem => problem.Severity == Severity.Error));
        return scenario;
    }

    private ScenarioSource? Next(ScenarioSource track, Counts counts, string keys, ProblemList problems)
    {
        if (counts.Reports.Count == 0)
        {
            problems.Add(DropPlace, Findings.EveryRowDropped());
            return null;
        }

        ScenarioSource next = Scenario ?? track;
        next = next with { Adjustments = next.Adjustments with { Counts = counts, FileKeys = keys == "{}" ? null : keys } };
        Scenario? scenario = Scenario is null ? Resolve(next, problems) : next.Resolve(problems);
        return scenario is null ? null : next;
    }

    private ScenarioFile? ReadChanged(TrackReading reading, ProblemList problems)
    {
        ScenarioFile? changed = ScenarioFile.Read(Scenario!.Scenario, problems);
        if (changed is { Fit: null })
        {
            problems.Add(Place.StartOf(Scenario.Scenario.Name), Findings.NoCountsToFollow());
        }
        else if (changed?.Fit is { } fit && File is null)
        {
            string[] unapplied = [.. reading.ChangedIn(fit).Except([FitKeys.Missing.Name, FitKeys.Falls.Name])];
            problems.Add(fit.Place, unapplied.Length > 0 ? Findings.KeysOfKeptCounts(unapplied) : Findings.CountsKept());
        }

        return changed;
    }

    // A date drops the row that covers it.
    private Counts Dropped(Counts counts, ProblemList problems)
    {
        HashSet<Report> dropped = [];
        foreach (string drop in Drops ?? [])
        {
            DateOnly?[] ends = [.. drop.Split("..", 2, StringSplitOptions.TrimEntries).Select(Dates.Parse)];
            Report[] rows = [.. counts.Reports.Where(report => report.Day <= ends[^1] && counts.LastDayOf(report) >= ends[0])];
            if (ends.Contains(null) || ends[0] > ends[^1])
            {
                problems.Add(DropPlace, Findings.BadDrop(drop));
            }
            else if (rows.Length == 0)
            {
                // As on a retry, so it is no error.
                problems.Add(
                    DropPlace, Findings.NothingToDrop(drop, counts.Reports[0].Day, counts.LastDayOf(counts.Reports[^1]))
                );
            }

            dropped.UnionWith(rows);
        }

        if (dropped.Count > 0)
        {
            problems.Add(
                DropPlace, Findings.RowsDropped([.. dropped.Select(row => row.Day).Order()], dropped.Sum(row => row.Count))
            );
        }

        int stillIncomplete = counts.Reports.TakeLast(counts.Incomplete).Count(report => !dropped.Contains(report));
        return counts with { Reports = [.. counts.Reports.Where(report => !dropped.Contains(report))], Incomplete = stillIncomplete };
    }

    private static void RefuseStrays(CaseFile joined, Counts earlier, DateOnly start, ProblemList problems)
    {
        DateOnly reached = earlier.Reports[^1].Day;
        DateOnly known = earlier.Reports[0].Day;
        bool isAllBeforeStart = joined.Places.Keys.Max() < start;
        foreach ((DateOnly day, Place place) in joined.Places.OrderBy(entry => entry.Key))
        {
            bool isFarAhead = day.DayNumber - reached.DayNumber > LongestSilence + joined.Counts.Period.Days;
            if (isFarAhead || (day < known && isAllBeforeStart))
            {
                problems.Add(place, Findings.CountFarFromTrack(day, known, reached));
                return;
            }

            reached = day > reached ? day : reached;
        }
    }

    // Next year's first weeks would otherwise be taken as revisions of this year's.
    private void RefuseOldYear(CaseFile update, Counts earlier, ProblemList problems)
    {
        Node? keys = TypedKeys.Read(Keys, new ProblemList());
        bool isYearGiven = FitKeys.Reading.Open(keys, new ProblemList()).Has(TableKeys.Year);
        Report last = update.Counts.Reports[^1];
        bool isNews = update.Counts.Reports.Except(earlier.Reports).Any();
        if (update.LacksYears && !isYearGiven && isNews && earlier.Reports.Any(report => report.Day > last.Day))
        {
            problems.Add(update.Places[last.Day], Findings.UpdateOfWhichYear(last.Day, earlier.Reports[^1].Day));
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
