using System.Security.Cryptography;

namespace ZikaCluster.Grains.Jobs;

/// <summary>A job as callers see it. Members are counted over all its arms.</summary>
[GenerateSerializer, Immutable]
internal sealed record JobStatus(
    string Id,
    string Name,
    JobState State,
    DateTimeOffset Created,
    DateTimeOffset? Ended,
    long Total,
    long Done,
    long Failed,
    long Resumed,
    bool Cached,
    string Error,
    string Activity,
    string ErrorCode
)
{
    public const int IdLength = 16;

    public bool HasEnded => State >= JobState.Succeeded;

    public static string NewId() => RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

    public static JobStatus Of(JobRow row) =>
        new(
            row.Id,
            row.Name,
            row.Progress.State,
            row.Created,
            row.Ended,
            row.Total,
            row.Progress.Done,
            row.Progress.Failed,
            row.Progress.Resumed,
            row.Progress.Cached,
            row.Progress.Error,
            row.Progress.Activity,
            row.Progress.ErrorCode
        );
}
