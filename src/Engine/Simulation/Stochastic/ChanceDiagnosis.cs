using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Works out why a stochastic member could not go on, in the model's own names.</summary>
internal static class ChanceDiagnosis
{
    // A little past the step that failed.
    private const double Ahead = 1e-6;

    /// <summary>The values are the member's at day 0, with its switches as they stand now.</summary>
    public static MemberFailure Of(CompiledChance compiled, LaneSlots frame, double[] values)
    {
        double day = frame[Model.TimeSlot];
        int mostSteps = compiled.Arm.Solver.MaxSteps;
        if (frame[compiled.Slots.Events] > Limits.Events || frame[compiled.Slots.ExtraSteps] > mostSteps)
        {
            bool isHybrid = compiled.Settings.Method == StochasticMethod.Hybrid;
            bool isOfEvents = frame[compiled.Slots.Events] > Limits.Events;
            return new MemberFailure(
                day, () => isOfEvents ? Findings.TooManyEvents(isHybrid) : Findings.RatesTooFastForSteps(mostSteps)
            );
        }

        double[] slots = [.. values];
        foreach (Symbol compartment in compiled.Arm.Model.Compartments)
        {
            slots[compartment.Slot] = frame[compartment.Slot];
        }

        slots[Model.TimeSlot] = day + Ahead;
        return new MemberFailure(day, () => Explain(compiled.Equations, slots));
    }

    private static Finding Explain(Equations equations, double[] slots)
    {
        Model model = equations.Model;
        model.Recompute(slots);
        if (Array.Find(equations.Watched, parameter => !parameter.Allows(slots[parameter.Slot])) is { } stray)
        {
            return Findings.ParameterLeftRange(stray.Label, slots[stray.Slot], stray.RangeInWords);
        }

        double[] slopes = new double[slots.Length];
        var running = model.Flows.Where(flow => flow.From is not { IsContinuous: false } from || slots[from.Slot] > 0);
        foreach (Flow flow in running)
        {
            double rate = flow.Rate.Evaluate(slots);
            if (!double.IsFinite(rate))
            {
                return Findings.RateBecomesUndefined(flow.Name);
            }

            slopes[flow.From?.Slot ?? Model.TimeSlot] -= rate;
            slopes[flow.To?.Slot ?? Model.TimeSlot] += rate;
        }

        // Of the amounts that would run out within a day, the first.
        IEnumerable<Symbol> emptying = model.Compartments.Where(one => one.IsContinuous && slots[one.Slot] < -slopes[one.Slot]);
        if (emptying.MinBy(one => slots[one.Slot] / -slopes[one.Slot]) is { } emptied)
        {
            return Findings.NegativeCompartment(emptied.Name, hasFixedStep: false);
        }

        Symbol largest = model.Compartments.MaxBy(compartment => slots[compartment.Slot])!;
        return Findings.SolutionBlowsUp(largest.Name, slots[largest.Slot], hasFixedStep: false);
    }
}
