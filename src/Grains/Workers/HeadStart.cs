using ZikaCluster.Engine;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// Puts the spare threads to work on a baseline while its silo is still starting. A range is a pure function of its arm, so
/// the worker can hand these out as its own.
/// </summary>
internal sealed class HeadStart(ComputePool pool)
{
    // A slow start must not fill the memory.
    private const int RangesPerThread = 8;
    private const int MostItemsInMemory = 200;

    private readonly Dictionary<int, Task<WorkResult>> _ranges = [];
    private Arm? _arm;
    private bool _isOver;

    /// <summary>The scenario must be the very one that the worker will find in its cache.</summary>
    public async Task Begin(Func<Scenario> resolve)
    {
        int spareThreads = pool.Threads - 1;
        if (spareThreads > 0 && await pool.Run(job: "", Prepare, CancellationToken.None) is { } compiled)
        {
            await Task.WhenAll(Enumerable.Range(0, spareThreads).Select(_ => RunRanges(compiled)));
        }

        CompiledArm? Prepare()
        {
            Scenario scenario = resolve();

            // Such a model takes longer to compile than a silo to start.
            bool isLarge = scenario.Baseline.Model.Compartments.Length > Limits.Compartments;
            if (isLarge || Footprints.OfEnsemble(scenario.Baseline).Item > Heap.Limit / MostItemsInMemory)
            {
                return null;
            }

            // A stochastic member can take any length of time, which is wasted if the result is cached.
            if (scenario.Baseline.Stochastic is not null)
            {
                return null;
            }

            WarmUp.Run(scenario.Baseline);
            // A fitted arm has no members until its posterior is known.
            return scenario.Fit is null ? new CompiledArm(scenario.Baseline) : null;
        }
    }

    /// <summary>Begins no more ranges, since the cache may have the whole result.</summary>
    public void End()
    {
        lock (_ranges)
        {
            _isOver = true;
        }
    }

    /// <summary>Null unless that range has been begun here.</summary>
    public Task<WorkResult>? Take(Arm arm, int range)
    {
        lock (_ranges)
        {
            _isOver = true;
            return ReferenceEquals(arm, _arm) && _ranges.Remove(range, out Task<WorkResult>? begun) ? begun : null;
        }
    }

    private async Task RunRanges(CompiledArm compiled)
    {
        while (BeginRange(compiled) is { } begun)
        {
            await begun;
        }
    }

    private Task<WorkResult>? BeginRange(CompiledArm compiled)
    {
        lock (_ranges)
        {
            _arm = compiled.Arm;
            int range = _ranges.Count;
            int most = Math.Min(MemberRanges.Of(_arm).Count, RangesPerThread * pool.Threads);
            if (_isOver || range >= most)
            {
                return null;
            }

            _ranges[range] = pool.Run(job: "", Compute, CancellationToken.None);
            return _ranges[range];

            WorkResult Compute() => EnsembleWork.Run(compiled, range, CancellationToken.None);
        }
    }
}
