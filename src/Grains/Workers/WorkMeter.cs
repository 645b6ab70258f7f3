namespace ZikaCluster.Grains.Workers;

/// <summary>Counts what one silo has computed, which the metrics of a process with two silos could not tell.</summary>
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
