using ZikaCluster.Api.V1;

namespace ZikaCluster.Benchmarks;

internal static class JobStates
{
    /// <summary>A job that failed at once would look fast, and one that has ended would look fair.</summary>
    public static void Require(this Job job, Job.Types.State state)
    {
        if (job.State != state)
        {
            throw new InvalidOperationException($"A job is {job.State}, and should be {state}.");
        }
    }
}
