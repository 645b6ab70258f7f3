using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Grains.Tracks;

/// <summary>What a version fits, and how its reports differ from those of the one before. It is stored.</summary>
[GenerateSerializer, Immutable]
internal sealed record VersionSummary(int Rows, double Total, DateOnly Last, int Added, int Revised, int Dropped = 0)
{
    public static VersionSummary Of(Fit fit, IReadOnlyList<Report> before)
    {
        int added = fit.Counts.Reports.ExceptBy(before.Select(report => report.Day), report => report.Day)
            .Count();
        return new VersionSummary(
            fit.Observations.Count,
            fit.Observations.Sum(row => row.Count),
            fit.Observations[^1].Last,
            added,
            fit.Counts.Reports.Except(before).Count() - added,
            before.Count + added - fit.Counts.Reports.Count
        );
    }
}

/// <summary>A version of a track as callers see it.</summary>
[GenerateSerializer, Immutable]
internal sealed record VersionStatus(string Track, int Number, VersionSummary Summary, JobStatus Job)
{
    public static VersionStatus Of(VersionRow row) =>
        new(row.Track, row.Number, StoredJson.Read<VersionSummary>(row.Summary), JobStatus.Of(row.Job));
}
