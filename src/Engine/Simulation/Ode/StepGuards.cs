namespace ZikaCluster.Engine.Simulation;

/// <summary>Writes the tests that the end of every step must pass, however small its error.</summary>
internal sealed class StepGuards(Arm arm, Equations equations)
{
    // Classical Runge–Kutta is stable while step × rate is under this.
    private const double StabilityLimit = 2.78;
    private const double ClearRise = 1e-3;

    /// <summary>The infection flows that are not sure to run forwards.</summary>
    public Flow[] Reversible { get; } = FlowSigns.MayReverse(arm.Model, [.. arm.Model.Flows.Where(flow => flow.IsInfection)]);

    private double AbsoluteNoise => 100 * arm.Solver.Atol;

    private double NoisePerPeak => Math.Min(10 * arm.Solver.Rtol, 1e-2);

    /// <summary>How far below zero solver noise may take a compartment.</summary>
    public double Noise(double peak) => AbsoluteNoise + (NoisePerPeak * peak);

    public Value Pass(StepEquations stepped, Value time, Value[] state, Value[] peaks)
    {
        IEnumerable<Value> levels = peaks.Select((peak, i) => state[i].PlusProduct(NoisePerPeak, peak));
        Value passes = Value.All(Value.CellByCell(levels, Op.QuickMin).Select(lowest => lowest >= -AbsoluteNoise));
        passes &= equations.Watched.Length > 0
            ? stepped.AllOf(equations.InRange, time, state)
            : time.Code.True;
        return passes & (Reversible.Length > 0 ? stepped.AllOf(Forwards, time, state) : time.Code.True);

        Value[] Forwards(Value day, Value[] cells) => Array.ConvertAll(Reversed(day, cells), isReversed => !isReversed);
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
    public Value Unstable(StepEquations stepped, StepStart start, StepEnd end)
    {
        CodeBuilder code = start.Time.Code;
        Value zero = code.Constant(0);
        Value[] numbers = stepped.ByRange(Numbered, stepped.Variables)(start.Time, start.State);
        Value[] found = new Value[stepped.Compartments];
        for (int i = 0; i < found.Length; i++)
        {
            Value rise = end.State[i] - start.State[i];
            Value hasRisen = rise > code.Constant(AbsoluteNoise).PlusProduct(ClearRise, start.State[i]);
            Value startsFalling = start.Slope[i] < zero;
            Value steepening = (start.Slope[i] - end.Slope[i]) * start.Length;
            Value isDrained = startsFalling & steepening > StabilityLimit * rise;
            found[i] = (hasRisen & isDrained).Select(numbers[i], zero);
        }

        return Value.Greatest(found);

        static Value[] Numbered(Value time, Value[] cells) => [.. cells.Select((_, i) => time.Code.Constant(i + 1))];
    }

    private IEnumerable<Symbol> Infected() => arm.Model.Compartments.Where(compartment => compartment.IsInfected);
}
