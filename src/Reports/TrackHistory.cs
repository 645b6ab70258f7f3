using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>Where a job stands among its track's versions, with the results of the last one before it that has any.</summary>
internal sealed record TrackHistory(Track Track, TrackVersion Version, Scores Scores, int? FormerNumber, RunResults? Former)
{
    private const int ListedVersions = 12;

    public static string[] Headings =>
        [
            Say("version"),
            Say("made"),
            Say("counts up to"),
            Say("rows"),
            Term("cases"),
            Say("added"),
            Say("revised"),
            Say("state"),
            Say("dropped"),
        ];

    /// <summary>That of a version whose job has succeeded.</summary>
    public static async Task<TrackHistory> Read(
        TrackService.TrackServiceClient tracks,
        JobService.JobServiceClient jobs,
        string name,
        int number,
        CancellationToken cancellation
    )
    {
        var scoring = new ScoreTrackRequest { Name = name, Version = number };
        Scores scores = await tracks.ScoreTrackAsync(scoring, cancellationToken: cancellation);
        Track track = await tracks.GetTrackAsync(new GetTrackRequest { Name = name }, cancellationToken: cancellation);
        IEnumerable<TrackVersion> earlier = track.Versions.Take(number - 1);
        TrackVersion? former = earlier.LastOrDefault(version => version.Job.State == Job.Types.State.Succeeded);
        RunResults? before = former is null ? null : await RunResults.Read(jobs, former.Job, cancellation);
        return new TrackHistory(track, track.Versions[number - 1], scores, former?.Number, before);
    }

    public static string[] Cells(TrackVersion version) =>
        [
            $"{version.Number}",
            version.Job.CreateTime.ToDateTimeOffset().ToLocalTime().ToString($"{Current.DatePattern} HH:mm", Current.Culture),
            Date(version.LastDate),
            Count(version.Rows),
            Count(version.Total),
            Count(version.Added),
            Count(version.Revised),
            Word(version.Job.State.ToString().ToLowerInvariant()),
            Count(version.Dropped),
        ];

    public IEnumerable<Section> Sections(RunResults now)
    {
        if (Former is not null)
        {
            List<string> notes = [Say("These are the medians with no further action, with 95 % of members in brackets.")];
            if (now.Overview.Measures.Any(measure => measure.Expression.Contains("today", StringComparison.Ordinal)))
            {
                notes.Add(Say("A measure that is counted from the last count has moved on with it."));
            }

            yield return new Section(Say("What changed since version {0}", FormerNumber!), notes, [Changes(Former, now)]);
        }

        if (Scores.Rows.Count > 0)
        {
            yield return new Section(Say("How the earlier forecasts did"), [FitWording.ScoresKey], [FitWording.Scores(Scores)]);
        }

        // The list is centred on this version.
        int lastListed = Version.Number + (ListedVersions / 2);
        IEnumerable<TrackVersion> listed = Track.Versions.Take(lastListed).TakeLast(ListedVersions);
        var versions = new Table(Headings, [.. listed.Select(Cells)]);
        yield return new Section(Say("Version {0} of {1}", Version.Number, Track.Name), [], [versions]);
    }

    private Table Changes(RunResults former, RunResults now)
    {
        ILookup<string, StatisticsRow> current = BaselineOf(now).ToLookup(row => row.Name);
        List<string[]> rows = [];
        foreach (StatisticsRow before in BaselineOf(former))
        {
            foreach (StatisticsRow after in current[before.Name])
            {
                rows.Add([Term(after.Name), Brief(former, before), Brief(now, after)]);
            }
        }

        return new Table([Say("name"), Say("version {0}", FormerNumber!), Say("version {0}", Version.Number)], rows);
    }

    private static IEnumerable<StatisticsRow> BaselineOf(RunResults results)
    {
        StatisticsRow[] rt = results.Fit?.Rt is { } now ? [new StatisticsRow { Name = "rt", Statistics = now }] : [];
        IEnumerable<StatisticsRow> measures = results.Measures.Where(row => row.Arm == results.Baseline);
        return [.. rt, .. measures, .. results.Parameters];
    }

    private static string Brief(RunResults results, StatisticsRow row) =>
        results.StatisticsCells(row.Statistics) is [var median, var interval, ..]
            ? $"{median} ({interval})"
            : Rounded(row.Statistics.Mean);
}
