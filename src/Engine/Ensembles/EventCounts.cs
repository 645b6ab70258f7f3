using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Solvers;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Counts the members in which something happened that a user should be warned of, or failed to.</summary>
internal sealed class EventCounts(Arm arm)
{
    private const double FarLessThanOne = 0.01;
    private const double OneInABillion = 1e-9;

    // A model whose largest population is this small counts shares, not people.
    private const double MostForShares = 10;

    private readonly Acts[] _acts = new Acts[arm.Model.Interventions.Count];
    private double _threshold = double.NaN;
    private double _lowestTrough = double.PositiveInfinity;
    private int _rebounds;

    private double Threshold =>
        double.IsNaN(_threshold) ? _threshold = LargestGroup() > MostForShares ? FarLessThanOne : OneInABillion : _threshold;

    public void Reset()
    {
        Array.Clear(_acts);
        (_rebounds, _lowestTrough) = (0, double.PositiveInfinity);
    }

    public void Add(Member member)
    {
        Add(member.Acts);
        if (member.Trough < FarLessThanOne && member.Trough < Threshold)
        {
            (_rebounds, _lowestTrough) = (_rebounds + 1, Math.Min(_lowestTrough, member.Trough));
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.Write<Acts>(_acts);
        writer.Write(_rebounds);
        writer.Write(_lowestTrough);
    }

    public void Merge(ref ByteReader reader)
    {
        Add(reader.Read<Acts>(_acts.Length));
        _rebounds += reader.Read<int>();
        _lowestTrough = Math.Min(_lowestTrough, reader.Read<double>());
    }

    public IEnumerable<string> Warnings(int succeeded)
    {
        foreach ((Intervention intervention, Acts acts) in arm.Model.Interventions.Zip(_acts).Where(_ => succeeded > 0))
        {
            if (acts.HasFlag(Acts.MissedEarlyMove))
            {
                yield return $"the intervention {Wording.Quote(intervention.Name)} has a move before day 0, which is left "
                    + $"out; put it in 'initial'";
            }

            if (!acts.HasFlag(Acts.Acted))
            {
                yield return $"the intervention {Wording.Quote(intervention.Name)} never acts: "
                    + $"{(intervention.When is null ? "its time lies outside the run" : "its 'when' never holds")}, or it changes nothing";
            }
        }

        if (_rebounds > 0)
        {
            yield return $"infection grows back from far less than one infected person (as little as "
                + $"{Wording.Number(Math.Max(0, _lowestTrough))})"
                + (succeeded > 1 ? $" in {Wording.Count(_rebounds)} of {Wording.Count(succeeded)} members" : "")
                + "; a real outbreak would have ended there, so that rebound needs a new introduction";
        }
    }

    private void Add(ReadOnlySpan<Acts> acts)
    {
        for (int i = 0; i < acts.Length; i++)
        {
            _acts[i] |= acts[i];
        }
    }

    private double LargestGroup()
    {
        double[] values = arm.Model.Medians();
        return new Groups(arm.Model).Scales([.. arm.Model.Compartments.Select(compartment => values[compartment.Slot])]).Max();
    }
}
