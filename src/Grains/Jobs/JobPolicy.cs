namespace ZikaCluster.Grains.Jobs;

/// <summary>How many jobs may be unfinished at once, and how long one is kept after it ends: for ever, if that is null.</summary>
internal sealed record JobPolicy(int MostUnfinished = JobPolicy.UsualMostUnfinished, TimeSpan? Retention = null)
{
    public const int UsualMostUnfinished = 2_000;

    public void RequireRoom(long unfinished)
    {
        if (unfinished >= MostUnfinished)
        {
            throw new BacklogFullException(
                $"{MostUnfinished} jobs are unfinished, which is the limit; wait for some, or cancel them"
            );
        }
    }
}

/// <summary>There are too many unfinished jobs to take another.</summary>
[GenerateSerializer]
internal sealed class BacklogFullException(string message) : Exception(message);
