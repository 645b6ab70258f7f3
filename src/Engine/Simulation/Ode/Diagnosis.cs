using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Works out why a member could not go on, and says so in the model's own names.</summary>
internal static class Diagnosis
{
    /// <summary>For a lane that stopped short. The slots are a copy of the lane's.</summary>
    public static MemberFailure OfPause(CompiledSolver solver, double[] slots, bool isExplicit, Flow? chattering = null) =>
        new(
            slots[Model.TimeSlot],
            () => chattering is null ? Explain(solver, slots, isExplicit) : Chatter(chattering),
            slots[solver.Slots.Steps] >= solver.Arm.Solver.MaxSteps ? FailureKind.Other
                : ScalarInterpreter.IsSet(slots[solver.Slots.OutOfRange]) ? FailureKind.Negative
                : FailureKind.NotFinite
        );

    public static MemberFailure OfDraw(Symbol symbol, double value) => new(0, () => OutOfRange(symbol, value));

    public static MemberFailure OfNegative(double day, Symbol compartment) =>
        new(day, () => BelowZero(compartment), FailureKind.Negative);

    public static MemberFailure OfLostBreakpoint(double day) =>
        new(day, () => "the next change of a comparison with t could not be found; write it so that t stands in it once");

    public static MemberFailure OfPole(double day, Flow flow, string[] divisors) =>
        new(
            day,
            () =>
                $"the rate of the flow {flow.Name} grows without bound here, because a divisor with {Wording.List(divisors)} "
                + "in it reaches 0; keep the divisor above 0, as in max(divisor, 0.01)",
            FailureKind.NotFinite
        );

    public static MemberFailure OfLostTotal(double day, Symbol[] group, double before, double after) =>
        new(
            day,
            () =>
                $"nothing enters or leaves {Wording.List(group.Select(member => member.Name))}, yet their total went from "
                + $"{Wording.Exact(before)} to {Wording.Exact(after)}; rates that large lose digits, so make the fastest slower"
        );

    private static string OutOfRange(Symbol symbol, double value) =>
        double.IsFinite(value)
            ? $"{symbol.Label} is {Wording.Number(value)}, but must be {symbol.RangeInWords}"
            : $"{symbol.Label} is not a finite number";

    private static string Chatter(Flow flow) =>
        $"it used all its steps (max_steps), because a test in the rate of the flow {flow.Name} changes back and forth; "
        + "make the change gradual, or write it as an intervention with 'when' and 'for'";

    private static string BelowZero(Symbol compartment) =>
        $"{compartment.Name} fell below zero; make sure that each flow out of it slows to nothing as it empties";

    private static string Explain(CompiledSolver solver, double[] slots, bool isExplicit)
    {
        SolverSettings settings = solver.Arm.Solver;
        Model model = solver.Arm.Model;
        string fixedStepHint = settings.Step is null ? "" : ", or give rk4 a shorter step";
        if (slots[solver.Slots.Steps] >= settings.MaxSteps)
        {
            return $"it used all {Wording.Count(settings.MaxSteps)} steps (max_steps), the last of them "
                + $"{Wording.Number(slots[solver.Slots.Length])} days long; raise max_steps"
                + (isExplicit ? ", or use 'method: stiff' if the equations are stiff" : "")
                + (
                    model.Interventions.Count + model.Series.Count > 0
                        ? ". Each edge of a spell or row of a series takes a step too"
                        : ""
                );
        }

        if (slots[solver.Slots.Unstable] > 0)
        {
            return $"rk4's step is too long for the flows out of {model.Compartments[(int)slots[solver.Slots.Unstable] - 1].Name}, "
                + "which rises while they drain it; give rk4 a shorter step, or use 'method: auto'";
        }

        // A little past the failed step, which was at most four times the length now in the slot.
        double reach = slots[solver.Slots.Length] * (settings.Step is null ? 4 : 1);
        double[] ahead = [.. slots];
        ahead[Model.TimeSlot] += reach;
        double[] watched = Evaluate(solver, ahead, values => solver.Equations.Watched.Select(parameter => values[parameter]));
        foreach (
            (Symbol parameter, double value) in solver
                .Equations.Watched.Zip(watched)
                .Where(entry => !entry.First.Allows(entry.Second))
        )
        {
            return $"{OutOfRange(parameter, value)}: it left its range";
        }

        if (ScalarInterpreter.IsSet(slots[solver.Slots.OutOfRange]))
        {
            return ExplainRange(solver, slots, reach) + fixedStepHint;
        }

        double[] rates = Evaluate(solver, slots, values => model.Flows.Select(flow => values.Number(flow.Rate)));
        if (Array.FindIndex(rates, rate => !double.IsFinite(rate)) is >= 0 and var broken)
        {
            return $"the rate of the flow {model.Flows[broken].Name} is not a finite number; "
                + "look for a division by zero, or a root or logarithm of a negative number";
        }

        Symbol largest = model.Compartments.MaxBy(compartment => slots[compartment.Slot])!;
        return $"a value is not finite just after this day, or changes too fast to follow; the largest is {largest.Name}, "
            + $"at {Wording.Number(slots[largest.Slot])}. Look for growth without limit or a rate that becomes undefined{fixedStepHint}";
    }

    // Either a flow of infection has turned back, or a compartment has run out.
    private static string ExplainRange(CompiledSolver solver, double[] slots, double reach)
    {
        Symbol[] compartments = solver.Arm.Model.Compartments;
        double[] ahead = [.. slots];
        ahead[Model.TimeSlot] += reach;
        double[] levels = new double[compartments.Length];
        for (int i = 0; i < compartments.Length; i++)
        {
            ahead[compartments[i].Slot] += reach * slots[solver.Slots.Slope[i]];
            levels[i] = ahead[compartments[i].Slot] / solver.Guards.Noise(slots[solver.Slots.Peak[i]]);
        }

        var code = new CodeBuilder();
        Routine reversed = code.Finish(solver.Guards.Reversed(code.Load(Model.TimeSlot), solver.Equations.LoadState(code)));
        int flow = Array.FindIndex(new ScalarInterpreter(reversed).Run(ahead), ScalarInterpreter.IsSet);
        if (flow >= 0)
        {
            return $"the infection flow {solver.Guards.Reversible[flow].Name} runs backwards, which would take cases away; "
                + "keep each factor of its rate at 0 or more, as in max(0, …)";
        }

        return BelowZero(compartments[Array.IndexOf(levels, levels.Min())]);
    }

    private static double[] Evaluate(CompiledSolver solver, double[] slots, Func<Lowering, IEnumerable<Value>> choose)
    {
        var code = new CodeBuilder();
        Lowering values = solver.Equations.Live(code.Load(Model.TimeSlot), solver.Equations.LoadState(code));
        return new ScalarInterpreter(code.Finish(choose(values))).Run(slots);
    }
}
