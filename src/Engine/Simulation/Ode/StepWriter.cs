namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Writes a step with its control and its guards as one straight line of vector code. Each lane has its own time and step
/// length, and a lane that is not running keeps its state, so no member depends on its neighbours.
/// </summary>
internal sealed class StepWriter(CompiledSolver solver, StepEquations stepped, IStepControl control, CurveSlots curves)
{

    private readonly Equations _equations = solver.Equations;
    private readonly SolverSlots _slots = solver.Slots;

    public CodeBuilder Write()
    {
        var code = new CodeBuilder();
        Value running = code.Load(_slots.Running);
        Trial trial = control.Try(code);
        Value[] peaks = stepped.Load(code, _slots.Peak);
        Value outOfRange = trial.IsAccurate & !solver.Guards.Pass(stepped, trial.Start.EndTime, trial.State, peaks);
        Value accepted = running & trial.IsAccurate & !outOfRange;
        Value now = accepted.Select(trial.Start.EndTime, trial.Start.Time);
        Value steps = code.Load(_slots.Steps) + (running & code.Constant(1));

        StoreCurves(trial);
        WatchTroughs(accepted, trial);
        WatchSurfaces(accepted, trial);
        StoreState(accepted, trial, peaks);
        Value canGoOn = control.Conclude(trial, accepted, outOfRange);
        code.StoreIf(running, _slots.OutOfRange, outOfRange);
        double rowsPerDay = 1 / solver.Arm.Days[1];
        code.Store(_slots.RowsPassed, (rowsPerDay * now).Apply(Op.Ceiling));
        code.Store(Model.TimeSlot, now);
        code.Store(_slots.Steps, steps);
        Value hasTime = now < code.Load(_slots.Stop);
        Value hasSteps = steps < code.Load(_slots.Budget);
        code.Store(_slots.Running, running & canGoOn & hasTime & hasSteps);
        return code;
    }

    private void StoreCurves(Trial trial)
    {
        CodeBuilder code = trial.Start.Time.Code;
        foreach (int variable in curves.Variables)
        {
            (int slot, int cells) = curves.Of(stepped.Variables[variable].First);
            foreach ((int degree, Value coefficient) in trial.Curve(variable).Index())
            {
                code.StoreCells(slot + (degree * cells), cells, coefficient);
            }
        }

        code.Store(_slots.StepStart, trial.Start.Time);
        code.Store(_slots.StepScale, 1 / trial.Start.Length);
    }

    private void StoreState(Value accepted, Trial trial, Value[] peaks)
    {
        for (int i = 0; i < trial.State.Length; i++)
        {
            Value value = accepted.Select(trial.State[i], trial.Start.State[i]);
            stepped.Variables[i].Store(_equations.StateSlots, value);
            if (i < peaks.Length)
            {
                stepped.Variables[i].Store(_slots.Peak, peaks[i].With(Op.QuickMax, value));
            }
        }
    }

    private void WatchTroughs(Value accepted, Trial trial)
    {
        CodeBuilder code = accepted.Code;
        CellRange[] ranges = stepped.RangesOf(solver.Feedback.Chains.Length);
        OfState totals = stepped.ByRange(TotalsOfChains, ranges);
        Value[] atStart = totals(trial.Start.Time, trial.Start.State);
        Value[] atEnd = totals(trial.Start.Time, trial.State);
        foreach ((CellRange chains, Value before, Value after) in ranges.Zip(atStart, atEnd))
        {
            Value lowest = chains.Load(code, _slots.Lowest);

            // A test can stop a flow just past 0, and what lies still below it has not grown.
            bool hasTests = _equations.Surfaces.All.Count > 0;
            Value least = code.Constant(hasTests ? solver.Arm.Solver.Atol : 1e10 * StepLengths.Extinct);
            Value depth = hasTests ? lowest.Apply(Op.Abs) : lowest;
            Value hasGrownBack = after > least.PlusProduct(Feedback.ReboundFactor, depth);
            Value trough = chains.Load(code, _slots.Trough).With(Op.QuickMin, lowest);
            chains.StoreIf(accepted & hasGrownBack, _slots.Trough, trough);
            chains.StoreIf(accepted & after < before, _slots.Lowest, lowest.With(Op.QuickMin, after));
        }
    }

    private Value[] TotalsOfChains(Value time, Value[] state)
    {
        return Array.ConvertAll(solver.Feedback.Chains, chain => Value.Sum(chain.Select(StateOf)));

        Value StateOf(Symbol compartment) => state[_equations.StateOf(compartment)];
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

        OfState margins = stepped.ByRange(Margins, stepped.RangesOf(_equations.Surfaces.All.Count));
        Value[] first = margins(start.Time, start.State);
        Value[] middle = margins(start.TimeAt(0.5), halfway);
        Value[] last = margins(start.EndTime, trial.State);
        IEnumerable<Value> staysClear = first.Select((_, i) => !SurfaceCode.MayCross(first[i], middle[i], last[i]));
        accepted.Code.Store(_slots.MayHaveCrossed, accepted & !Value.All(staysClear));
    }

    private Value[] Margins(Value time, Value[] state)
    {
        Lowering values = _equations.At(time, state);
        return [.. _equations.Surfaces.All.Select(surface => surface.Margin(values))];
    }
}
