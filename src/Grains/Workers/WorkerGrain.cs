using System.Diagnostics;
using System.Runtime.InteropServices;
using Orleans.Concurrency;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Fitting;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Workers;

/// <summary>A finished piece, and the silo that computed it. Its outcome is a tally, or an errand's reply.</summary>
[GenerateSerializer, Immutable]
internal sealed record PieceReply(string Silo, ReadOnlyMemory<byte> Outcome, byte[] Members);

/// <summary>One on each silo, keyed by the silo's address. It keeps no state, so any call may be repeated anywhere.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    Task<int> CountThreads();

    [ResponseTimeout("12:00:00")]
    Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation);

    [ResponseTimeout("12:00:00")]
    Task<PieceReply> RunErrand(ArmRequest request, ReadOnlyMemory<byte> errand, CancellationToken cancellation);

    [ResponseTimeout("00:10:00")]
    Task<double[]> Replay(ArmRequest request, int first, int count, CancellationToken cancellation);
}

[Reentrant, OwnSiloPlacement]
internal sealed class WorkerGrain(
    ComputePool pool,
    HeadStart headStart,
    ScenarioCache cache,
    IComputationStore store,
    WorkMeter meter,
    ILocalSiloDetails silo
) : Grain, IWorkerGrain
{
    private const int SmallArmMembers = 2_000;

    public Task<int> CountThreads() => Task.FromResult(pool.Threads);

    public async Task<PieceReply> Run(ArmRequest request, int piece, CancellationToken cancellation)
    {
        Arm arm = cache.ArmOf(request);
        bool isSmall = arm.Members <= SmallArmMembers;
        Piece done = await (headStart.Take(arm, piece)?.WaitAsync(cancellation) ?? pool.Run(Compute, isSmall, cancellation));
        meter.CountMembers(PiecePlan.Of(arm).CountOf(piece));
        return new PieceReply(silo.Name, done.Tally, [.. MemoryMarshal.AsBytes(done.Scalars.AsSpan())]);

        Piece Compute()
        {
            using Activity? span = Telemetry
                .Traces.StartActivity("piece")
                ?.SetTag("zika.computation", request.Computation)
                .SetTag("zika.piece", piece);
            return PieceRun.Run(cache.Compile(request, store), piece, cancellation, isSmall ? null : pool.GiveWay);
        }
    }

    public Task<PieceReply> RunErrand(ArmRequest request, ReadOnlyMemory<byte> errand, CancellationToken cancellation)
    {
        return pool.Run(Compute, isSmall: false, cancellation);

        PieceReply Compute()
        {
            var read = Errand.Read(errand.Span);
            CompiledArm compiled = cache.CompileFit(request, forecasts: read.Kind == ErrandKind.Predict);
            ErrandReply reply = ErrandRun.Run(compiled, cache.ScenarioOf(request).Fit!, read, cancellation, pool.GiveWay);
            meter.CountMembers((int)reply.Effort.Evaluations);
            return new PieceReply(silo.Name, reply.ToBytes(), []);
        }
    }

    public Task<double[]> Replay(ArmRequest request, int first, int count, CancellationToken cancellation) =>
        pool.Run(() => PieceRun.Replay(cache.Compile(request, store), first, count, cancellation), isSmall: false, cancellation);
}
