namespace ZikaCluster.Engine.Simulation;

/// <summary>Writes the tests that the end of every step must pass, however small its error.</summary>
internal sealed class StepGuards(Arm arm, Equations equations)
{
    // Classical Runge–Kutta is stable while step × rate is under this.
    private const double StabilityLimit = 2.78;
    private const double ClearRise = 1e-3;

    /// <summary>The infection flows that are not sure to run forwards.</summary>
    public Flow[] Reversible { get; } = FlowSigns.MayReverse(arm.Model);

    private double AbsoluteNoise => 100 * arm.Solver.Atol;

    private double NoisePerPeak => Math.Min(10 * arm.Solver.Rtol, 1e-2);

    /// <summary>How far below zero solver noise may take a compartment.</summary>
    public double Noise(double peak) => AbsoluteNoise + (NoisePerPeak * peak);

    public Value Pass(Value time, Value[] state, Value[] peaks)
    {
        Value lowest = state[0].PlusProduct(NoisePerPeak, peaks[0]);
        for (int i = 1; i < peaks.Length; i++)
        {
            lowest = lowest.With(Op.QuickMin, state[i].PlusProduct(NoisePerPeak, peaks[i]));
        }

        Value passes = lowest >= -AbsoluteNoise & InRange(equations.Live(time, state), time.Code);
        foreach (Value isReversed in Reversed(time, state))
        {
            passes &= !isReversed;
        }

        return passes;
    }

    public Value InRange(Lowering values, CodeBuilder code)
    {
        Value all = code.True;
        foreach (Symbol parameter in equations.Watched)
        {
            all &= values[parameter] >= Math.Max(parameter.Min, double.MinValue);
            all &= values[parameter] <= Math.Min(parameter.Max, double.MaxValue);
        }

        return all;
    }

    /// <summary>A mask for each of <see cref="Reversible"/>: set if it runs backwards by more than noise explains.</summary>
    public Value[] Reversed(Value time, Value[] state)
    {
        Value[] lifted = [.. state.Select(value => value.With(Op.QuickMax, 0))];
        Value noise = time.Code.Constant(AbsoluteNoise);
        IEnumerable<Symbol> targets = Reversible.Select(flow => flow.To).OfType<Symbol>();
        foreach (Symbol compartment in targets.Union(Infected()))
        {
            noise = noise.PlusProduct(NoisePerPeak, lifted[equations.StateOf(compartment)]);
        }

        Lowering values = equations.At(time, lifted);
        return [.. Reversible.Select(flow => values.Number(flow.Rate) < -noise)];
    }

    /// <summary>
    /// One more than the index of a compartment that rose though both ends of the step drain it, or 0. A fixed step that is
    /// too long does that.
    /// </summary>
    public Value Unstable(StepStart start, StepEnd end)
    {
        CodeBuilder code = start.Time.Code;
        Value zero = code.Constant(0);
        Value found = zero;
        for (int i = 0; i < arm.Model.Compartments.Length; i++)
        {
            Value rise = end.State[i] - start.State[i];
            Value hasRisen = rise > code.Constant(AbsoluteNoise).PlusProduct(ClearRise, start.State[i]);
            Value startsFalling = start.Slope[i] < zero;
            Value steepening = (start.Slope[i] - end.Slope[i]) * start.Length;
            Value isDrained = startsFalling & steepening > StabilityLimit * rise;
            found = (hasRisen & isDrained).Select(code.Constant(i + 1), found);
        }

        return found;
    }

    private IEnumerable<Symbol> Infected() => arm.Model.Compartments.Where(compartment => compartment.IsInfected);
}
