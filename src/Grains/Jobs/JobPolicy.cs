using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>How many jobs may be unfinished at once, and how long one is kept after it ends: for ever, if that is null.</summary>
internal sealed record JobPolicy(int MostUnfinished = JobPolicy.UsualMostUnfinished, TimeSpan? Retention = null)
{
    public const int UsualMostUnfinished = 2_000;

    public void RequireRoom(long unfinished)
    {
        if (unfinished >= MostUnfinished)
        {
            throw new BacklogFullException(MostUnfinished);
        }
    }
}

/// <summary>There are too many unfinished jobs to take another.</summary>
[GenerateSerializer]
internal sealed class BacklogFullException(int limit) : Exception(Findings.BacklogFull(limit).Text)
{
    [Id(0)]
    public int Limit { get; } = limit;
}
