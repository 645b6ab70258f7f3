using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Decisions;

internal enum PlanStep
{
    /// <summary>Finds the search's members that the baseline cannot run.</summary>
    Control,
    Try,

    /// <summary>Runs one plan on the scenario's members.</summary>
    Appraise,
    Learn,
}

/// <summary>One item of a decision. The members that are left out are in order.</summary>
[MemoryPackable]
internal sealed partial record PlanTask(PlanStep Step, double[][] Plans, int[] LeftOut);

/// <summary>Does a decision's items, on the calling thread. Each outcome is a list of numbers.</summary>
internal sealed class PlanWork(
    Decision decision, Func<Arm, CompiledArm> compile, Posterior? posterior, CancellationToken cancellation
)
{
    // A thread's next item is nearly always of the same search.
    [ThreadStatic]
    private static WeakReference<PlanRunner>? _last;

    public WorkResult Run(WorkItem item)
    {
        PlanTask task = MemoryPackSerializer.Deserialize<PlanTask>(item.Task.Span)!;
        (double[] outcome, Arm arm) = task.Step switch
        {
            PlanStep.Control => (FailingMembers(), decision.Control),
            PlanStep.Try => (Try(task), decision.Searched),
            PlanStep.Appraise => (Appraise(task.Plans[0]), decision.Open),
            _ => (Learning.Of(RunnerOf(decision.Learnt), task.Plans, cancellation), decision.Learnt),
        };
        long runs = (long)Math.Max(1, task.Plans.Length) * arm.Members;
        return new WorkResult(MemoryPackSerializer.Serialize(outcome), Runs: runs);
    }

    private PlanRunner RunnerOf(Arm arm)
    {
        if (_last is not null && _last.TryGetTarget(out PlanRunner? runner) && ReferenceEquals(runner.Arm, arm))
        {
            return runner;
        }

        CompiledArm compiled = compile(ReferenceEquals(arm, decision.Open) ? arm : decision.Compiled);
        runner = new PlanRunner(decision, arm, compiled, new Sampler(arm, posterior));
        _last = new WeakReference<PlanRunner>(runner);
        return runner;
    }

    private double[] FailingMembers()
    {
        Arm arm = decision.Control;
        var batch = new Batch(compile(arm));
        IEnumerable<Member> members = batch.RunAll(first: 0, arm.Members, cancellation, new Sampler(arm, posterior));
        IEnumerable<Member> failed = members.Where(member => member.Failure is not null);
        return [.. failed.Select(member => (double)member.Index)];
    }

    private double[] Try(PlanTask task)
    {
        PlanRunner runner = RunnerOf(decision.Searched);
        PlanOutcome[] outcomes = Array.ConvertAll(task.Plans, plan => new PlanOutcome(decision, plan, runner.Arm.Members));
        HashSet<int> ruledOut = [];
        foreach ((int plan, int number, Member member) in runner.Run(task.Plans, cancellation))
        {
            Span<double> terms = runner.Terms(member);
            outcomes[plan].Add(number, terms);
            if (Array.BinarySearch(task.LeftOut, number) >= 0)
            {
                outcomes[plan].LeaveOut(number);
            }
            else if (terms.Contains(double.NaN))
            {
                ruledOut.Add(plan);
            }

            if (ruledOut.Count == task.Plans.Length)
            {
                break;
            }
        }

        double[] undefined = new double[PlanTrial.FirstLimit + decision.Goals.Limits.Count];
        Array.Fill(undefined, double.NaN);
        return [.. outcomes.SelectMany((one, plan) => ruledOut.Contains(plan) ? undefined : one.Figures())];
    }

    /// <summary>The plan's figures, and then the margin of its value.</summary>
    private double[] Appraise(double[] plan)
    {
        PlanRunner runner = RunnerOf(decision.Open);
        var outcome = new PlanOutcome(decision, plan, runner.Arm.Members);
        foreach ((_, int number, Member member) in runner.Run([plan], cancellation))
        {
            outcome.Add(number, runner.Terms(member));
        }

        return [.. outcome.Figures(), outcome.Margin(runner.Arm.Repeats)];
    }
}
