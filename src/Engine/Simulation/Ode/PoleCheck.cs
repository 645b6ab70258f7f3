namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Looks on one side of a breakpoint for a rate that grows without bound, as 1 / lifespan does at a thermal limit. That has an
/// answer only if the flow empties its compartment there. Anything else would be decided by where the last step fell.
/// </summary>
internal sealed class PoleCheck
{
    private const double Further = 1_000;

    // At a pole the rate is 1,000 times as large so much nearer. Where it is 1 / √distance, which has an integral, 32 times.
    private const double Steep = 100;
    private const double Negligible = 1e-6;

    // A flow of c / distance for each head leaves distance^c of its compartment.
    private const double Emptying = 0.5;

    private readonly CompiledSolver _solver;
    private readonly ScalarInterpreter _rates;
    private readonly double[] _slots;

    public PoleCheck(CompiledSolver solver)
    {
        _solver = solver;
        _slots = new double[solver.SharedSlots];
        var code = new CodeBuilder();
        Lowering values = solver.Equations.At(code.Load(Model.TimeSlot), solver.Equations.LoadState(code));
        IEnumerable<Value> rates = Dividing.Select(entry => values.Number(entry.Flow.Rate));
        _rates = new ScalarInterpreter(code.Finish(rates));
    }

    private List<(Flow Flow, string[] Divisors)> Dividing => _solver.Equations.Breakpoints.Dividing;

    /// <summary>The direction is −1 for the stretch that ends on the lane's day, and 1 for the one that starts there.</summary>
    public MemberFailure? Beside(LaneSlots frame, int direction)
    {
        frame.CopyTo(_slots);
        _solver.Equations.Breakpoints.Unsqueeze(_slots);

        // A compartment that has just been emptied would hide the pole.
        Symbol[] compartments = _solver.Arm.Model.Compartments;
        for (int i = 0; i < compartments.Length; i++)
        {
            double peak = frame[_solver.Slots.Peak[i]];
            _slots[compartments[i].Slot] = peak + _solver.Arm.Solver.Atol;
        }

        double day = frame[Model.TimeSlot];
        double distance = Breakpoints.Clearance(day);
        double[] far = [.. RatesAt(day + (direction * Further * distance))];
        double[] near = RatesAt(day + (direction * distance));
        for (int i = 0; i < near.Length; i++)
        {
            (Flow flow, string[] divisors) = Dividing[i];
            double strength = near[i] * distance / _slots[(flow.From ?? flow.To!).Slot];
            bool isSteep = Math.Abs(near[i]) > Steep * Math.Abs(far[i]);
            bool isPole = isSteep && Math.Abs(strength) > Negligible;
            if (isPole && double.IsFinite(strength) && (flow.From is null || strength < Emptying))
            {
                return MemberFailure.OfPole(day, flow, divisors);
            }
        }

        return null;
    }

    private double[] RatesAt(double day)
    {
        _slots[Model.TimeSlot] = day;
        return _rates.Run(_slots);
    }
}
