using ZikaCluster.Engine;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Support;

/// <summary>Runs a scenario's search on the calling thread.</summary>
internal static class Decided
{
    public static DecisionResult Of(string scenario, string model = null, int restartsEvery = int.MaxValue) =>
        Of(Scenarios.Resolve(scenario, model).Decision, posterior: null, restartsEvery);

    public static DecisionResult Of(Decision decision, Posterior posterior, int restartsEvery = int.MaxValue)
    {
        Dictionary<Arm, CompiledArm> compiled = new(ReferenceEqualityComparer.Instance);
        var work = new PlanWork(decision, Compile, posterior, CancellationToken.None);
        var computation = new DecisionComputation(decision);
        while (computation.NextRound() is { Count: > 0 } round)
        {
            foreach (WorkItem item in round)
            {
                computation.Accept(work.Run(item));
                if (computation.Position % restartsEvery == 0)
                {
                    var writer = new ByteWriter();
                    computation.Checkpoint(writer);
                    computation = new DecisionComputation(decision);
                    computation.Restore(writer.Written.Span);
                    break;
                }
            }
        }

        return (DecisionResult)computation.Finish().Value;

        CompiledArm Compile(Arm arm) => compiled.TryGetValue(arm, out var known) ? known : compiled[arm] = new CompiledArm(arm);
    }

    public static double Choice(this DecisionResult result, string name, int budget = 0) =>
        result.Budgets[budget].Winner.Values[Array.IndexOf(result.Choices, name)];

    public static double Value(this DecisionResult result, int budget = 0) =>
        result.Budgets[budget].Figures[PlanTrial.ValueFigure];
}
