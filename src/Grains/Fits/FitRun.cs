using System.Runtime.InteropServices;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Fitting;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Fitting;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Fits;

/// <summary>A finished fit, with the members that each silo tried. Its draws are stored as its members.</summary>
internal sealed record StoredFit(FitResult Result, IReadOnlyDictionary<string, long> Silos);

/// <summary>Takes one fit from whatever the store holds to its stored posterior, a round at a time.</summary>
internal sealed class FitRun(ArmRequest request, Fit fit, IComputationStore store, IWorkers workers, TimeProvider clock)
    : IComputationRun
{
    private static readonly TimeSpan SaveGap = TimeSpan.FromSeconds(1);

    private readonly SiloShares _silos = new();

    public ArmProgress Progress { get; private set; } = new(0, 0, 0, IsFinished: false, "fitting");

    public async Task Run(CancellationToken cancellation)
    {
        if (await store.FindFailed(request.Computation) is null)
        {
            Population population = Restore(await store.ReadCheckpoint(request.Computation));
            for (DateTimeOffset nextSave = clock.GetUtcNow() + SaveGap; !population.IsDone;)
            {
                population.Accept(await Send(population.NextRound(), cancellation));
                Progress = Progress with { Activity = Describe(population) };
                if (clock.GetUtcNow() >= nextSave)
                {
                    await store.SaveCheckpoint(request.Computation, ToCheckpoint(population), members: []);
                    nextSave = clock.GetUtcNow() + SaveGap;
                }
            }

            var conclusion = new FitConclusion(fit, population);
            var stored = new StoredFit(conclusion.Finish(await Send(conclusion.Errands(), cancellation)), _silos.Members);
            await store.Finish(
                request.Computation,
                StoredJson.WriteBytes(stored),
                failed: 0,
                [new Chunk(0, MemoryMarshal.AsBytes(conclusion.Levels.AsSpan()).ToArray())]
            );
        }

        Progress = new ArmProgress(0, 0, 0, IsFinished: true);
    }

    private static string Describe(Population population) =>
        population.Course.RoundsPerSweep > 0
            ? $"fitting, sweep {population.Draws.Count} of {Population.Sweeps}"
            : $"fitting, stage {population.Course.Stages}";

    private async Task<ErrandReply[]> Send(Errand[] errands, CancellationToken cancellation)
    {
        using var pieces = new PieceDispatcher(
            (worker, piece, stop) => worker.RunErrand(request, errands[piece].ToBytes(), stop),
            first: 0,
            errands.Length,
            workers,
            clock
        );
        var replies = new ErrandReply[errands.Length];
        for (int piece = 0; piece < replies.Length; piece++)
        {
            PieceReply reply = await pieces.Next(cancellation);
            replies[piece] = ErrandReply.Read(reply.Outcome.Span);
            _silos.Add(reply.Silo, replies[piece].Effort.Evaluations);
        }

        return replies;
    }

    private Population Restore(Chunk? checkpoint)
    {
        if (checkpoint is null)
        {
            return new Population(fit, checkpoint: []);
        }

        var reader = new ByteReader(checkpoint.Data.Span);
        _silos.Merge(ref reader);
        return new Population(fit, reader.ReadCounted<byte>());
    }

    private Chunk ToCheckpoint(Population population)
    {
        var writer = new ByteWriter();
        _silos.Write(writer);
        writer.WriteCounted(population.ToCheckpoint().Span);
        return new Chunk(population.Course.Round, writer.Written);
    }
}
