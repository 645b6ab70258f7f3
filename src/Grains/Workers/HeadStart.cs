using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// Puts the spare threads to work on a baseline while its silo is still starting. A piece is a pure function of its arm, so
/// the worker can hand these out as its own.
/// </summary>
internal sealed class HeadStart(ComputePool pool)
{
    // A slow start must not fill the memory.
    private const int PiecesPerThread = 8;

    private readonly Dictionary<int, Task<WorkResult>> _pieces = [];
    private Arm? _arm;
    private bool _isOver;

    /// <summary>The scenario must be the very one that the worker will find in its cache.</summary>
    public async Task Begin(Func<Scenario> resolve)
    {
        if (pool.Threads > 1 && await pool.Run(Prepare, isSmall: false, CancellationToken.None) is { } compiled)
        {
            await Task.WhenAll(Enumerable.Range(1, pool.Threads - 1).Select(_ => RunPieces(compiled)));
        }

        // A fitted arm has no members until its posterior is known.
        CompiledArm? Prepare()
        {
            Scenario scenario = resolve();
            WarmUp.Run(scenario.Baseline);
            return scenario.Fit is null ? new CompiledArm(scenario.Baseline) : null;
        }
    }

    /// <summary>Begins no more pieces, since the cache may have the whole result.</summary>
    public void End()
    {
        lock (_pieces)
        {
            _isOver = true;
        }
    }

    /// <summary>Null unless that piece has been begun here.</summary>
    public Task<WorkResult>? Take(Arm arm, int piece)
    {
        lock (_pieces)
        {
            _isOver = true;
            return ReferenceEquals(arm, _arm) && _pieces.Remove(piece, out Task<WorkResult>? begun) ? begun : null;
        }
    }

    private async Task RunPieces(CompiledArm compiled)
    {
        while (BeginPiece(compiled) is { } begun)
        {
            await begun;
        }
    }

    private Task<WorkResult>? BeginPiece(CompiledArm compiled)
    {
        lock (_pieces)
        {
            (_arm, int piece) = (compiled.Arm, _pieces.Count);
            return _isOver || piece >= Math.Min(MemberRanges.Of(_arm).Count, PiecesPerThread * pool.Threads)
                ? null
                : _pieces[piece] = pool.Run(
                    () => EnsembleWork.Run(compiled, piece, CancellationToken.None, pool.GiveWay),
                    isSmall: false,
                    CancellationToken.None
                );
        }
    }
}
