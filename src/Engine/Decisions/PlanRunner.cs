using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// Runs plans on the same members, on the calling thread. The choices are slots like any draw, so one compiled model serves
/// every plan, and the plans of a single member still fill a vector's lanes.
/// </summary>
internal sealed class PlanRunner : IDraws
{
    private readonly Decision _decision;
    private readonly Sampler _sampler;
    private readonly Batch _batch;
    private readonly int[] _order;
    private double[][] _plans = [];

    public PlanRunner(Decision decision, Arm arm, CompiledArm compiled, Sampler sampler)
    {
        (_decision, _sampler, Arm) = (decision, sampler, arm);
        _batch = new Batch(compiled);
        _order = Ensembles.MemberOrder.Of(sampler, first: 0, arm.Members, firstFree: 0);
    }

    public Arm Arm { get; }

    /// <summary>The members, each with its plan and its own number. Each is valid only until the next.</summary>
    public IEnumerable<(int Plan, int Number, Member Member)> Run(double[][] plans, CancellationToken cancellation)
    {
        _plans = plans;
        foreach (Member member in _batch.RunAll(first: 0, plans.Length * Arm.Members, cancellation, this))
        {
            yield return (member.Index / Arm.Members, NumberOf(member.Index), member);
        }
    }

    /// <summary>What stands inside each statistic, with the cost last.</summary>
    public Span<double> Terms(Member member) => _batch.Scalars(member)[^_decision.Goals.Statistics.Count..];

    public Symbol? Draw(int member, Span<double> slots)
    {
        double[] plan = _plans[member / Arm.Members];
        for (int choice = 0; choice < plan.Length; choice++)
        {
            slots[_decision.Choices[choice].Symbol.Slot] = plan[choice];
        }

        return _sampler.Draw(NumberOf(member), slots);
    }

    public ulong? DriftKey(int member, int week) => _sampler.DriftKey(NumberOf(member), week);

    private int NumberOf(int index) => _order[index % Arm.Members];
}
