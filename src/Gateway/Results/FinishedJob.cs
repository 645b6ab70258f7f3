using ZikaCluster.Engine.Comparisons;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Fits;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Models;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Gateway.Results;

/// <summary>A job's manifest, and once it has succeeded its stored results, read as they are needed.</summary>
internal sealed class FinishedJob(string id, StoredJob stored, IArchiveGrain archive)
{
    // Arms are read twice, for the overview and for their rows. This many bytes of them are kept in between.
    private const long MostKept = 64 << 20;
    private readonly Dictionary<int, StoredArm> _kept = [];
    private long _keptBytes;
    private Comparison? _comparison;
    private StoredFit? _fit;

    public JobManifest Manifest { get; } = StoredJson.Read<JobManifest>(stored.Manifest);

    public ScenarioSource Source => StoredJson.Read<ScenarioSource>(stored.Request);

    public async Task<Comparison?> ReadComparison() =>
        Manifest.Comparison is { } computation
            ? _comparison ??= StoredJson.Read<Comparison>(
                (await archive.ReadResult(computation)).Value ?? throw Refusals.NoSuchJob(id)
            )
            : null;

    public async Task<StoredFit?> ReadFit() =>
        Manifest.Fit is { } fit
            ? _fit ??= StoredJson.Read<StoredFit>(
                (await archive.ReadResult(fit.Computation)).Value ?? throw Refusals.NoSuchJob(id)
            )
            : null;

    /// <summary>Counts through the arms and then the samples.</summary>
    public async Task<StoredArm> ReadArm(int arm)
    {
        if (!_kept.TryGetValue(arm, out StoredArm? result))
        {
            byte[] json = (
                await archive.ReadResult(
                    (arm < Manifest.Arms.Count ? Manifest.Arms[arm] : Manifest.Samples[arm - Manifest.Arms.Count]).Computation
                )
            ).Value
                ?? throw Refusals.NoSuchJob(id);
            result = StoredJson.Read<StoredArm>(json);
            if ((_keptBytes += json.Length) <= MostKept || arm == 0)
            {
                _kept[arm] = result;
            }
        }

        return result;
    }

    /// <summary>The members are either all stored, or all past those that are.</summary>
    public async Task<double[]> ReadMembers(int arm, int first, int count, int scalars, CancellationToken cancellation)
    {
        string computation = Manifest.Arms[arm].Computation;
        return first < Limits.StoredMembers
            ? await archive.ReadMembers(computation, first, count, scalars) ?? throw Refusals.NoSuchJob(id)
            : await archive.ReplayMembers(
                new ArmRequest(computation, stored.Request, arm, Manifest.Engine, Manifest.Fit?.Computation),
                first,
                count,
                cancellation
            );
    }
}
