using ZikaCluster.Engine;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>An arm's first so many pieces, merged in order. This is all that a checkpoint holds.</summary>
internal sealed class MergedPieces(Arm arm)
{
    public Tally Tally { get; } = new(arm);

    public int Count { get; private set; }

    public SiloShares Silos { get; } = new();

    public static MergedPieces Restore(Arm arm, Chunk? checkpoint)
    {
        var merged = new MergedPieces(arm);
        if (checkpoint is not null)
        {
            var reader = new ByteReader(checkpoint.Data.Span);
            merged.Silos.Merge(ref reader);
            merged.Tally.Merge(ref reader);
            merged.Count = (int)checkpoint.Position;
        }

        return merged;
    }

    public void Add(PieceReply reply)
    {
        int before = Tally.Members;
        var reader = new ByteReader(reply.Outcome.Span);
        Tally.Merge(ref reader);
        Silos.Add(reply.Silo, Tally.Members - before);
        Count++;
    }

    public Chunk ToCheckpoint()
    {
        var writer = new ByteWriter();
        Silos.Write(writer);
        Tally.Write(writer);
        return new Chunk(Count, writer.Written);
    }
}
