namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Writes a step with its control and its guards as one straight line of vector code. Each lane has its own time and step
/// length, and a lane that is not running keeps its state, so no member depends on its neighbours.
/// </summary>
internal sealed class StepWriter(CompiledSolver compiled, IStepControl control)
{
    private const double ReboundFactor = 100;

    private readonly Equations _equations = compiled.Equations;
    private readonly SolverSlots _slots = compiled.Slots;

    public CodeBuilder Write()
    {
        var code = new CodeBuilder();
        Value running = code.Load(_slots.Running);
        Trial trial = control.Try(code);
        Value[] peaks = [.. _slots.Peak.Select(code.Load)];
        Value outOfRange = trial.IsAccurate & !compiled.Guards.Pass(trial.Start.EndTime, trial.State, peaks);
        Value accepted = running & trial.IsAccurate & !outOfRange;
        Value now = accepted.Select(trial.Start.EndTime, trial.Start.Time);
        Value steps = code.Load(_slots.Steps) + (running & code.Constant(1));

        StoreCurves(trial);
        WatchTroughs(accepted, trial);
        WatchSurfaces(accepted, trial);
        StoreState(accepted, trial, peaks);
        Value canGoOn = control.Conclude(trial, accepted, outOfRange);
        code.StoreIf(running, _slots.OutOfRange, outOfRange);
        code.Store(_slots.RowsPassed, ((1 / compiled.Arm.Days[1]) * now).Apply(Op.Ceiling));
        code.Store(Model.TimeSlot, now);
        code.Store(_slots.Steps, steps);
        code.Store(_slots.Running, running & canGoOn & now < code.Load(_slots.Stop) & steps < code.Load(_slots.Budget));
        return code;
    }

    private void StoreCurves(Trial trial)
    {
        CodeBuilder code = trial.Start.Time.Code;
        int slot = compiled.SharedSlots;
        foreach (Value coefficient in compiled.InterpolatedStates.SelectMany(trial.Curve))
        {
            code.Store(slot++, coefficient);
        }

        code.Store(_slots.StepStart, trial.Start.Time);
        code.Store(_slots.StepScale, 1 / trial.Start.Length);
    }

    private void StoreState(Value accepted, Trial trial, Value[] peaks)
    {
        for (int i = 0; i < trial.State.Length; i++)
        {
            Value value = accepted.Select(trial.State[i], trial.Start.State[i]);
            accepted.Code.Store(_equations.StateSlots[i], value);
            if (i < peaks.Length)
            {
                accepted.Code.Store(_slots.Peak[i], peaks[i].With(Op.QuickMax, value));
            }
        }
    }

    private void WatchTroughs(Value accepted, Trial trial)
    {
        CodeBuilder code = accepted.Code;
        foreach ((int chain, Symbol[] members) in compiled.Feedback.Chains.Index())
        {
            int[] states = [.. members.Select(_equations.StateOf)];
            Value before = Value.Sum(states.Select(i => trial.Start.State[i]));
            Value after = Value.Sum(states.Select(i => trial.State[i]));
            Value lowest = code.Load(_slots.Lowest[chain]);

            // A test can stop a flow just past 0, and what lies still below it has not grown.
            bool hasTests = _equations.Surfaces.All.Count > 0;
            Value least = code.Constant(hasTests ? compiled.Arm.Solver.Atol : 1e10 * StepLengths.Extinct);
            Value depth = hasTests ? lowest.Apply(Op.Abs) : lowest;
            Value hasGrownBack = after > least.PlusProduct(ReboundFactor, depth);
            int trough = _slots.Trough[chain];
            code.StoreIf(accepted & hasGrownBack, trough, code.Load(trough).With(Op.QuickMin, lowest));
            code.StoreIf(accepted & after < before, _slots.Lowest[chain], lowest.With(Op.QuickMin, after));
        }
    }

    private void WatchSurfaces(Value accepted, Trial trial)
    {
        if (_equations.Surfaces.All.Count == 0)
        {
            return;
        }

        StepStart start = trial.Start;
        Value[] halfway = new Value[start.State.Length];
        for (int i = 0; i < halfway.Length; i++)
        {
            halfway[i] = control.Curve.At(trial.Curve(i), 0.5 * start.Length, 1 / start.Length);
        }

        Lowering first = _equations.At(start.Time, start.State);
        Lowering middle = _equations.At(start.TimeAt(0.5), halfway);
        Lowering last = _equations.At(start.EndTime, trial.State);
        Value mayCross = accepted.Code.Constant(0);
        foreach (Surface surface in _equations.Surfaces.All)
        {
            mayCross |= SurfaceCode.MayCross(surface.Margin(first), surface.Margin(middle), surface.Margin(last));
        }

        accepted.Code.Store(_slots.MayHaveCrossed, accepted & mayCross);
    }
}
