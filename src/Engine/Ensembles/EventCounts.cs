using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Counts the members in which something happened that a user should be warned of, or failed to.</summary>
internal sealed class EventCounts(Arm arm)
{
    private readonly Acts[] _acts = new Acts[arm.Model.Interventions.Count];
    private readonly GrowthCounts _growth = new(arm.Model);

    public void Reset()
    {
        Array.Clear(_acts);
        _growth.Reset();
    }

    public void Add(Member member)
    {
        Add(member.Acts);
        _growth.Add(member);
    }

    public void Write(ByteWriter writer)
    {
        writer.Write<Acts>(_acts);
        _growth.Write(writer);
    }

    public void Merge(ref ByteReader reader)
    {
        Add(reader.Read<Acts>(_acts.Length));
        _growth.Merge(ref reader);
    }

    public IEnumerable<Finding> Warnings(int succeeded)
    {
        if (succeeded == 0)
        {
            yield break;
        }

        foreach ((Intervention intervention, Acts acts) in arm.Model.Interventions.Zip(_acts))
        {
            if (acts.HasFlag(Acts.MissedEarlyMove))
            {
                yield return Findings.MoveBeforeStart(intervention.Name);
            }

            if (!acts.HasFlag(Acts.Acted) && !intervention.IsPlanned)
            {
                yield return acts.HasFlag(Acts.CouldChange)
                    ? Findings.InterventionNeverActs(intervention.Name, isTriggered: intervention.When is not null)
                    : Findings.InterventionChangesNothing(intervention.Name);
            }
        }

        foreach (Finding warning in _growth.Warnings(succeeded))
        {
            yield return warning;
        }
    }

    private void Add(ReadOnlySpan<Acts> acts)
    {
        for (int i = 0; i < acts.Length; i++)
        {
            _acts[i] |= acts[i];
        }
    }
}
