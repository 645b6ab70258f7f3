using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Grains.Tracks;

/// <summary>What a version fits, and how its reports differ from those of the one before. It is stored.</summary>
[GenerateSerializer, Immutable]
internal sealed record VersionSummary(int Rows, double Total, DateOnly Last, int Added, int Revised, int Dropped = 0)
{
    public static VersionSummary Of(Fit fit, IReadOnlyList<Report> before)
    {
        IReadOnlyList<Report> now = fit.Counts.Reports;
        int added = now.ExceptBy(before.Select(report => report.Day), report => report.Day).Count();
        int revised = now.Except(before).Count() - added;
        int dropped = before.Count - (now.Count - added);
        double cases = fit.Observations.Sum(row => row.Count);
        return new VersionSummary(fit.Observations.Count, cases, fit.Observations[^1].Last, added, revised, dropped);
    }
}

/// <summary>A version of a track as callers see it.</summary>
[GenerateSerializer, Immutable]
internal sealed record VersionStatus(string Track, int Number, VersionSummary Summary, JobStatus Job)
{
    public static VersionStatus Of(VersionRow row) =>
        new(row.Track, row.Number, StoredJson.Read<VersionSummary>(row.Summary), JobStatus.Of(row.Job));
}
