namespace ZikaCluster.Grains.Workers;

/// <summary>Counts what a silo has computed.</summary>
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
