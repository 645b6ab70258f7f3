using ZikaCluster.Engine.Decisions;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Archive;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Gateway.Results;

/// <summary>A job's manifest, and once it has succeeded its stored results, read as they are needed.</summary>
internal sealed class JobReader(string id, StoredJob stored, IArchiveGrain archive)
{
    // Arms are read twice, for the overview and for their rows. This many bytes of them are kept in between.
    private const long MostKept = 32 << 20;

    // While it is decoded, a result takes several times its final room.
    private static readonly SemaphoreSlim Decoding = new(2);

    private readonly string _request = stored.Request;
    private readonly Dictionary<int, StoredArm> _kept = [];
    private long _keptBytes;
    private Comparison? _comparison;
    private StoredFit? _fit;
    private DecisionResult? _decision;
    private string? _withPlans;

    public JobManifest Manifest { get; } = StoredJson.Read<JobManifest>(stored.Manifest);

    public ScenarioSource Source => StoredJson.Read<ScenarioSource>(_request);

    public async Task<Comparison?> ReadComparison() => _comparison ??= await Read<Comparison>(Manifest.Comparison);

    public async Task<StoredFit?> ReadFit() => _fit ??= await Read<StoredFit>(Manifest.Fit?.Computation);

    public async Task<DecisionResult?> ReadDecision() => _decision ??= await Read<DecisionResult>(Manifest.Decision?.Computation);

    public Task<Scorecard[]?> ReadScores() => Read<Scorecard[]>(Manifest.Backtest?.Scoring);

    /// <summary>Counts through the arms and then the samples.</summary>
    public async Task<StoredArm> ReadArm(int arm, bool willReadAgain, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_kept.Remove(arm, out StoredArm? kept))
        {
            return kept;
        }

        (StoredArm result, int bytes) = await Decode<StoredArm>(Manifest.EnsembleOf(arm, _request).Key);
        _keptBytes += bytes;
        if (willReadAgain && (_keptBytes <= MostKept || arm == 0))
        {
            _kept[arm] = result;
        }

        return result;
    }

    /// <summary>The members are either all stored, or all past those that are.</summary>
    public async Task<double[]> ReadMembers(int arm, int first, int count, int scalars, CancellationToken cancellation)
    {
        string computation = Manifest.Arms[arm].Computation;
        return first < Limits.StoredMembers
            ? await archive.ReadMembers(computation, first, count, scalars) ?? throw RpcErrors.NoSuchJob(id)
            : await archive.ReplayMembers(
                Manifest.EnsembleOf(arm, _withPlans ??= Manifest.WithPlans(_request)), first, count, cancellation
            );
    }

    private async Task<T?> Read<T>(string? computation)
        where T : class => computation is null ? null : (await Decode<T>(computation)).Result;

    private async Task<(T Result, int Bytes)> Decode<T>(string computation)
    {
        await Decoding.WaitAsync();
        try
        {
            byte[] json = (await archive.ReadResult(computation)).Value ?? throw RpcErrors.NoSuchJob(id);
            return (StoredJson.Read<T>(json), json.Length);
        }
        finally
        {
            Decoding.Release();
        }
    }
}
