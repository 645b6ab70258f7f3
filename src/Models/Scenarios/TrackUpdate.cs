using ZikaCluster.Models.Cases;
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
    private const int FewestLowered = 4;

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
        return next.Files.All(file => TextInTrack(file.Key) == file.Value.Text)
            && next.Scenario.Text == track.Scenario.Text
            && (before.Members, before.Preset) == (after.Members, after.Preset)
            && before.Counts!.IsSameAs(after.Counts!);

        string? TextInTrack(string name) => track.Files.GetValueOrDefault(name)?.Text;
    }

    // An unchanged scenario's own notes were shown when it came, but what is learnt from the counts is news.
    private static Scenario? Resolve(ScenarioSource source, ProblemList problems)
    {
        var found = new ProblemList();
        Scenario? scenario = source.Resolve(found);
        string learnt = Findings.CodeOf(nameof(Findings.ReportingDelayLearnt));
        problems.AddAll(found.InFileOrder().Where(IsNews));
        return scenario;

        bool IsNews(Problem problem) => problem.Severity == Severity.Error || problem.Code == learnt;
    }

    private ScenarioSource? Next(ScenarioSource track, Counts counts, string keys, ProblemList problems)
    {
        if (counts.Reports.Count == 0)
        {
            problems.Add(DropPlace, Findings.EveryRowDropped());
            return null;
        }

        ScenarioSource next = Scenario ?? track;
        counts = Revisions.Remember(track.Adjustments.Counts!, counts);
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
            string[] applied = [FitKeys.Missing.Name, FitKeys.Falls.Name];
            string[] unapplied = [.. reading.ChangedIn(fit).Except(applied)];
            problems.Add(fit.Place, unapplied.Length > 0 ? Findings.KeysOfKeptCounts(unapplied) : Findings.CountsKept());
        }

        return changed;
    }

    private Counts Dropped(Counts counts, ProblemList problems)
    {
        HashSet<Report> dropped = [];
        foreach (string drop in Drops ?? [])
        {
            dropped.UnionWith(RowsOf(drop, counts, problems));
        }

        if (dropped.Count > 0)
        {
            DateOnly[] days = [.. dropped.Select(row => row.Day).Order()];
            problems.Add(DropPlace, Findings.RowsDropped(days, counts.IsCumulative ? null : dropped.Sum(row => row.Count)));
        }

        int stillIncomplete = counts.Reports.TakeLast(counts.Incomplete).Count(IsKept);
        return counts with { Reports = [.. counts.Reports.Where(IsKept)], Incomplete = stillIncomplete };

        bool IsKept(Report report) => !dropped.Contains(report);
    }

    // A date drops the row that covers it.
    private static Report[] RowsOf(string drop, Counts counts, ProblemList problems)
    {
        string[] ends = drop.Split("..", 2, StringSplitOptions.TrimEntries);
        DateOnly? from = Dates.Parse(ends[0]);
        DateOnly? to = Dates.Parse(ends[^1]);
        if (from is null || to is null || from > to)
        {
            problems.Add(DropPlace, Findings.BadDrop(drop));
            return [];
        }

        Report[] rows = [.. counts.Reports.Where(IsCovered)];
        if (rows.Length == 0)
        {
            // As on a retry, so it is no error.
            DateOnly last = counts.LastDayOf(counts.Reports[^1]);
            problems.Add(DropPlace, Findings.NothingToDrop(drop, counts.Reports[0].Day, last));
        }

        return rows;

        bool IsCovered(Report report) => report.Day <= to && counts.LastDayOf(report) >= from;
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
        DateOnly reached = earlier.Reports is [.., var latest] ? latest.Day : DateOnly.MinValue;
        if (update.LacksYears && !isYearGiven && isNews && reached > last.Day)
        {
            problems.Add(update.Places[last.Day], Findings.UpdateOfWhichYear(last.Day, reached));
        }
    }

    private static void NoteRevisions(CaseFile update, Counts earlier, ProblemList problems)
    {
        (DateOnly Day, double Before, double After)[] shared =
        [
            .. from before in earlier.Reports
            join after in update.Counts.Reports on before.Day equals after.Day
            select (after.Day, before.Count, after.Count),
        ];
        (DateOnly Day, double Before, double After)[] revised = Array.FindAll(shared, row => row.Before != row.After);
        if (revised.Length == 0)
        {
            return;
        }

        // Late reports raise the last few rows. Another place's file lowers some of them too.
        int lowered = revised.Count(row => row.After < row.Before);
        bool seemsOtherSeries = lowered >= FewestLowered && 4 * revised.Length > 3 * shared.Length;
        Finding finding = seemsOtherSeries
            ? Findings.MostCountsRevised(revised.Length, shared.Length)
            : Findings.CountsRevised(revised);
        problems.Add(update.Places[revised[0].Day], finding);
    }
}
