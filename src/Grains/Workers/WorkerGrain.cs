using System.Diagnostics;
using System.Runtime.InteropServices;
using Orleans.Concurrency;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Scenarios;

namespace ZikaCluster.Grains.Workers;

/// <summary>A finished piece, and the silo that computed it.</summary>
[GenerateSerializer, Immutable]
internal sealed record PieceReply(string Silo, ReadOnlyMemory<byte> Tally, byte[] Members);

/// <summary>One on each silo, keyed by the silo's address. It keeps no state, so any call may be repeated anywhere.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    Task<int> CountThreads();

    [ResponseTimeout("12:00:00")]
    Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation);

    [ResponseTimeout("00:10:00")]
    Task<double[]> Replay(ArmRequest request, int first, int count, CancellationToken cancellation);
}

[Reentrant, OwnSiloPlacement]
internal sealed class WorkerGrain(ComputePool pool, ScenarioCache cache, WorkMeter meter, ILocalSiloDetails silo)
    : Grain,
        IWorkerGrain
{
    private const int SmallArmMembers = 2_000;

    public Task<int> CountThreads() => Task.FromResult(pool.Threads);

    public Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation)
    {
        bool isSmall = cache.ArmOf(request).Members <= SmallArmMembers;
        return pool.Run(Compute, isSmall, cancellation);

        PieceReply Compute()
        {
            using Activity? span = Telemetry
                .Traces.StartActivity("piece")
                ?.SetTag("zika.computation", request.Computation)
                .SetTag("zika.piece", piece);
            CompiledArm compiled = cache.Compile(request);
            Piece done = PieceRun.Run(compiled, piece, cancellation, isSmall ? null : pool.GiveWay);
            meter.CountMembers(PiecePlan.Of(compiled.Arm).CountOf(piece));
            return new PieceReply(silo.Name, done.Tally, [.. MemoryMarshal.AsBytes(done.Scalars.AsSpan())]);
        }
    }

    public Task<double[]> Replay(ArmRequest request, int first, int count, CancellationToken cancellation) =>
        pool.Run(() => PieceRun.Replay(cache.Compile(request), first, count, cancellation), isSmall: false, cancellation);
}
