using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>One thread's way to take copies of an island's survivors on through the model, a batch at a time.</summary>
internal sealed class ParticleRunner(CompiledArm compiled, Fit fit) : IDraws
{
    private readonly Batch _batch = new(compiled);
    private readonly DriftKeys _keys = new(fit.Arm.Seed);
    private readonly Dictionary<int, (double[] Slots, MemberFailure? Failure)> _founders = [];
    private bool _isForecast;

    public CompiledArm Compiled => compiled;

    /// <summary>The normal scores of the draws that some particles of day 0 take from the priors.</summary>
    public static Particles PriorOf(Fit fit, IReadOnlyList<int> founders)
    {
        int dimensions = fit.Arm.Model.Levels.Length;
        ulong key = Hashing.KeyOf(fit.Arm.Seed, "founders");
        var points = new Particles(dimensions, new double[founders.Count * dimensions], new double[founders.Count]);
        for (int i = 0; i < founders.Count; i++)
        {
            ulong ofFounder = Hashing.At(key, (ulong)founders[i]);
            for (int dimension = 0; dimension < dimensions; dimension++)
            {
                points[i][dimension] = Hashing.NormalScore(Hashing.At(ofFounder, (ulong)dimension));
            }
        }

        return points;
    }

    /// <summary>The mean and the dispersion of a period's count, from a member's daily rows.</summary>
    public static (double Mean, double Dispersion) Expected(Fit fit, Batch batch, Member member, Observation period)
    {
        (int first, int count) = fit.RowsOf(period);
        double mean = 0;
        foreach (double cases in batch.Output(member, period.Cell).Slice(first, count))
        {
            mean += cases;
        }

        bool isPoisson = fit.Arm.Model.Dispersion is null;
        return (mean, isPoisson ? double.PositiveInfinity : batch.Output(member, fit.Cells)[first - 1]);
    }

    public (double Mean, double Dispersion) Expected(Member member, Observation period) => Expected(fit, _batch, member, period);

    /// <summary>Works out the day-0 values of an island's founders, which its survivors do not carry.</summary>
    public void Meet(Island island)
    {
        _founders.Clear();
        foreach (int founder in island.Founders.Distinct())
        {
            _batch.Start([founder], this);
            Member member = _batch.TakeUp(1)[0];
            _founders[founder] = ([.. member.Slots], member.Failure);
        }
    }

    /// <summary>
    /// Runs a copy of each chosen survivor up to a day. The copies are numbered from <paramref name="firstIndex"/>, and take the
    /// drift of that particle, or in a forecast of that draw. Each is valid only until the next batch.
    /// </summary>
    public IEnumerable<Member> Run(
        Island island, int[] chosen, int firstIndex, int day, bool isForecast, CancellationToken cancellation
    )
    {
        _isForecast = isForecast;
        int firstRow = double.IsNaN(island.Survivors.Day) ? 0 : (int)island.Survivors.Day;
        for (int next = 0; next < chosen.Length; next += Batch.Size)
        {
            Member[] members = [.. _batch.TakeUp(Math.Min(Batch.Size, chosen.Length - next))];
            for (int i = 0; i < members.Length; i++)
            {
                Copy(island, chosen[next + i], members[i]);
                members[i].Index = firstIndex + next + i;
            }

            _batch.AdvanceTo(day, cancellation);
            foreach (Member member in members)
            {
                _batch.WriteOutputs(member, firstRow, endRow: day + 1);
                yield return member;
            }
        }
    }

    public Symbol? Draw(int member, Span<double> slots)
    {
        PriorOf(fit, [member]).WriteLevels(0, compiled.Arm.Model, slots);
        return compiled.Sampler.Derive(slots);
    }

    public ulong? DriftKey(int member, int week) => _isForecast ? _keys.OfFuture(member, week) : _keys.OfParticle(member, week);

    private void Copy(Island island, int survivor, Member member)
    {
        island.Survivors.Restore(survivor, member);
        (double[] slots, member.Failure) = _founders[island.Founders[survivor]];
        slots.CopyTo(member.Slots);
        member.Draws = this;
    }
}
