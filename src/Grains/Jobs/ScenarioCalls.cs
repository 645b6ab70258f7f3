using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>One job's calls to the grains of its computations.</summary>
internal sealed class ScenarioCalls(string job, IGrainFactory grains, SiloAddress ownSilo)
{
    private static readonly string OtherRelease = Findings.CodeOf(nameof(Findings.SiloOfOtherRelease));

    // By computation, the key of its grain.
    private readonly Dictionary<string, string> _underWay = [];

    public async Task<ComputationProgress> Advance(ComputationRequest computation)
    {
        _underWay.TryAdd(computation.Key, computation.Key);
        try
        {
            ComputationProgress progress = await GrainOf(_underWay[computation.Key]).Advance(computation, job);
            if (progress.IsFinished)
            {
                _underWay.Remove(computation.Key);
            }

            return progress;
        }
        catch (ServiceException error) when (error.Code == OtherRelease)
        {
            // During an upgrade the usual grain may lie on a silo of another build. This job's own silo is of the right one.
            string here = _underWay[computation.Key] = OwnSiloDirector.KeyOn(ownSilo, computation.Key);
            return await GrainOf(here).Advance(computation, job);
        }
    }

    public Task ReleaseAll()
    {
        Task[] calls = [.. _underWay.Values.Select(key => GrainOf(key).Release(job))];
        return Task.WhenAll(calls).Ended();
    }

    private IScenarioGrain GrainOf(string key) => grains.GetGrain<IScenarioGrain>(key);
}
