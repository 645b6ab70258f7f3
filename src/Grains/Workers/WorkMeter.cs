namespace ZikaCluster.Grains.Workers;

/// <summary>Counts what a silo has computed. Metrics are the process's, so tests with two silos in one read each's here.</summary>
internal sealed class WorkMeter
{
    private long _members;

    public long Members => Interlocked.Read(ref _members);

    public void CountMembers(int members)
    {
        Interlocked.Add(ref _members, members);
        Telemetry.Members.Add(members);
    }
}
