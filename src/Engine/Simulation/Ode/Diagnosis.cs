namespace ZikaCluster.Engine.Simulation;

/// <summary>Works out why a member could not go on, in the model's own names.</summary>
internal static class Diagnosis
{
    // A step that failed was at most this many times the length that the controller then left in the slot.
    private const int MostShrinking = 4;

    /// <summary>For a lane that stopped short. The slots are a copy of the lane's.</summary>
    public static MemberFailure OfPause(CompiledSolver solver, double[] slots, bool isExplicit, Flow? chattering = null)
    {
        return new MemberFailure(slots[Model.TimeSlot], Reason, KindOf(solver, slots));

        Finding Reason() => chattering is null ? Explain(solver, slots, isExplicit) : Findings.ChatteringRate(chattering.Name);
    }

    private static FailureKind KindOf(CompiledSolver solver, double[] slots)
    {
        if (IsOutOfSteps(solver, slots))
        {
            return FailureKind.Other;
        }

        return IsOutOfRange(solver, slots) ? FailureKind.Negative : FailureKind.NotFinite;
    }

    private static bool IsOutOfSteps(CompiledSolver solver, double[] slots) =>
        slots[solver.Slots.Steps] >= solver.Arm.Solver.MaxSteps;

    private static bool IsOutOfRange(CompiledSolver solver, double[] slots) =>
        ScalarInterpreter.IsSet(slots[solver.Slots.OutOfRange]);

    private static bool HasFixedStep(CompiledSolver solver) => solver.Arm.Solver.Step is not null;

    private static Finding Explain(CompiledSolver solver, double[] slots, bool isExplicit)
    {
        Model model = solver.Arm.Model;
        double length = slots[solver.Slots.Length];
        if (IsOutOfSteps(solver, slots))
        {
            bool hasBreakpoints = model.Interventions.Count + model.Series.Count > 0;
            return Findings.OutOfSteps(solver.Arm.Solver.MaxSteps, length, isExplicit, hasBreakpoints);
        }

        if (slots[solver.Slots.Unstable] > 0)
        {
            int unstable = (int)slots[solver.Slots.Unstable] - 1;
            return Findings.UnstableFixedStep(model.Compartments[unstable].Name);
        }

        // A little past the failed step.
        double reach = HasFixedStep(solver) ? length : length * MostShrinking;
        if (ExplainParameters(solver, slots, reach) is { } leftRange)
        {
            return leftRange;
        }

        return IsOutOfRange(solver, slots) ? ExplainRange(solver, slots, reach) : ExplainNotFinite(solver, slots);
    }

    // Null if every parameter that varies stays within its range.
    private static Finding? ExplainParameters(CompiledSolver solver, double[] slots, double reach)
    {
        double[] ahead = [.. slots];
        ahead[Model.TimeSlot] += reach;
        Symbol[] watched = [.. solver.Equations.Watched];
        double[] values = Evaluate(solver, ahead, live => watched.Select(parameter => live[parameter]));
        foreach ((Symbol parameter, double value) in watched.Zip(values))
        {
            if (!parameter.Allows(value))
            {
                return Findings.ParameterLeftRange(parameter.Label, value, parameter.RangeInWords);
            }
        }

        return null;
    }

    // Either a flow of infection has turned back, or a compartment has run out.
    private static Finding ExplainRange(CompiledSolver solver, double[] slots, double reach)
    {
        Symbol[] compartments = solver.Arm.Model.Compartments;
        double[] ahead = [.. slots];
        ahead[Model.TimeSlot] += reach;
        double[] levels = new double[compartments.Length];
        for (int i = 0; i < compartments.Length; i++)
        {
            int slot = compartments[i].Slot;
            ahead[slot] += reach * slots[solver.Slots.Slope[i]];
            levels[i] = ahead[slot] / solver.Guards.Noise(slots[solver.Slots.Peak[i]]);
        }

        var code = new CodeBuilder();
        Value time = code.Load(Model.TimeSlot);
        Routine reversed = code.Finish(solver.Guards.Reversed(time, solver.Equations.LoadState(code)));
        int flow = Array.FindIndex(new ScalarInterpreter(reversed).Run(ahead), ScalarInterpreter.IsSet);
        if (flow >= 0)
        {
            return Findings.InfectionRunsBackwards(solver.Guards.Reversible[flow].Name, HasFixedStep(solver));
        }

        Symbol lowest = compartments[Array.IndexOf(levels, levels.Min())];
        return Findings.NegativeCompartment(lowest.Name, HasFixedStep(solver));
    }

    private static Finding ExplainNotFinite(CompiledSolver solver, double[] slots)
    {
        Model model = solver.Arm.Model;
        double[] rates = Evaluate(solver, slots, RatesOf);
        int broken = Array.FindIndex(rates, rate => !double.IsFinite(rate));
        if (broken >= 0)
        {
            return Findings.RateBecomesUndefined(model.Flows[broken].Name);
        }

        Symbol largest = model.Compartments.MaxBy(compartment => slots[compartment.Slot])!;
        return Findings.SolutionBlowsUp(largest.Name, slots[largest.Slot], HasFixedStep(solver));

        IEnumerable<Value> RatesOf(Lowering live) => model.Flows.Select(flow => live.Number(flow.Rate));
    }

    private static double[] Evaluate(CompiledSolver solver, double[] slots, Func<Lowering, IEnumerable<Value>> choose)
    {
        var code = new CodeBuilder();
        Lowering values = solver.Equations.Live(code.Load(Model.TimeSlot), solver.Equations.LoadState(code));
        return new ScalarInterpreter(code.Finish(choose(values))).Run(slots);
    }
}
