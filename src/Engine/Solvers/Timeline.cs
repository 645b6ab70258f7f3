using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Solvers;

/// <summary>
/// What happens to one lane's member at its edges: spells, moves, triggers, the knots of series and tests on time.
/// </summary>
internal sealed unsafe class Timeline(LaneContext context, Member member, LaneSlots frame)
{
    private readonly CompiledSolver _solver = context.Solver;
    private readonly Model _model = context.Solver.Arm.Model;
    private readonly Spells[] _spells =
    [
        .. context.Solver.Arm.Model.Interventions.Select(intervention => new Spells(intervention)),
    ];
    private readonly ScalarInterpreter? _tests = context.Solver.Triggers is { } triggers ? new(triggers.Tests) : null;
    private readonly ScalarInterpreter? _rt = context.Solver.Triggers?.Rt is { } rt ? new(rt.Matrix) : null;

    // The member's slots, with its switches as they stand now.
    private readonly double[] _now = new double[context.Stepper.SlotCount];
    private readonly StepCurve _curve = new(context.Solver, frame);
    private double _nextKnot;
    private double _nextTest;
    private int _nextRow;

    /// <summary>True if the next edge is where a test on time changes, or is day 0.</summary>
    public bool StopsAtTest { get; private set; }

    public static bool IsNeededBy(CompiledSolver solver) =>
        solver.Equations.Edges.All.Count > 0
        || solver.SurfaceCode is not null
        || solver.Arm.Model.Symbols.Any(symbol => symbol.Kind == SymbolKind.Switch);

    public void Begin()
    {
        member.Slots.CopyTo(_now);
        (_nextTest, _nextRow, StopsAtTest) = (0, 0, true);
        for (int i = 0; i < _spells.Length; i++)
        {
            member.Acts[i] = _spells[i].Begin(member.Slots) ? Acts.MissedEarlyMove : Acts.Nothing;
        }

        foreach ((_, int dayBefore) in _solver.Triggers?.Totals ?? [])
        {
            _now[dayBefore] = 0;
        }
    }

    /// <summary>
    /// Makes the changes that are due on a day: first the timed ones, then those whose tests hold. The row is the first to
    /// show them.
    /// </summary>
    public void Arrive(double day, int row)
    {
        WriteSwitches(row);
        _nextKnot = double.PositiveInfinity;
        for (int index = 0; index < _model.Series.Count; index++)
        {
            Series series = _model.Series[index];
            (double knot, double level, double slope, double until) = series.Table.After(day + (2 * EdgeFinder.Resolution(day)));
            Set(series.Knot, knot);
            Set(series.Level, level);
            Set(series.Slope, slope);
            _nextKnot = Math.Min(_nextKnot, until);
        }

        for (int i = 0; i < _spells.Length; i++)
        {
            Apply(i, starts: _spells[i].Arrive(day));
        }

        if (_tests is not null && _nextTest <= day + (2 * EdgeFinder.Resolution(day)))
        {
            foreach (int state in _solver.Triggers!.States)
            {
                _now[_solver.Equations.StateSlots[state]] = frame[_solver.Equations.StateSlots[state]];
            }

            double[] holds = Test();
            for (int i = 0; i < _spells.Length; i++)
            {
                if (_spells[i].IsArmed(_nextTest) && ScalarInterpreter.IsSet(holds[i]))
                {
                    _spells[i].Start(_nextTest);
                    Apply(i, starts: true);
                }
            }

            PassDay();
        }
    }

    /// <summary>The day that the solver must next stop on; NaN if a test on time cannot be followed.</summary>
    public double NextEdge(double day)
    {
        double stop = Math.Min(_solver.Arm.LastDay, _nextKnot);
        foreach (Spells spells in _spells)
        {
            stop = Math.Min(stop, spells.NextEdge);
        }

        double horizon = _model.Series.Count > 0 ? stop : _solver.Arm.LastDay;
        StopsAtTest = false;
        foreach (EdgeFinder edge in context.Edges)
        {
            (bool truth, double until) = edge.After(_now, day, horizon);
            if (edge.Slot is { } slot)
            {
                frame[slot] = ScalarInterpreter.Mask(truth);
            }

            StopsAtTest |= until <= stop;

            // A kink that cannot be found is left to error control.
            stop = edge.Slot is null && double.IsNaN(until) ? stop : Math.Min(stop, until);
        }

        return stop;
    }

    /// <summary>
    /// Tests the whole days within the last step on its curve, and takes the lane back to the first on which a spell
    /// starts. Stopping on every day would be slower, and would give a member that never triggers an effect of pure noise.
    /// </summary>
    public void Watch()
    {
        if (_solver.Triggers is null)
        {
            return;
        }

        int[] states = _solver.Equations.StateSlots;
        double stop = frame[_solver.Slots.Stop];
        while (_nextTest <= frame[Model.TimeSlot] && _nextTest < stop - (2 * EdgeFinder.Resolution(stop)))
        {
            double theta = _curve.ThetaOf(_nextTest);
            foreach (int state in _solver.Triggers.States)
            {
                _now[states[state]] = _curve.StateAt(state, theta);
            }

            if (AnyStarts())
            {
                _curve.Rewind(theta, _nextTest);
                return;
            }

            PassDay();
        }
    }

    public void End() => WriteSwitches(_solver.Layout.Rows);

    private bool AnyStarts()
    {
        double[]? holds = null;
        for (int i = 0; i < _spells.Length; i++)
        {
            if (_spells[i].IsArmed(_nextTest) && ScalarInterpreter.IsSet((holds ??= Test())[i]))
            {
                return true;
            }
        }

        return false;
    }

    private double[] Test()
    {
        _now[Model.TimeSlot] = _nextTest;
        if (_solver.Triggers!.Rt is var (slot, _, size))
        {
            _now[slot] = NextGeneration.Radius(_rt!.Run(_now), size);
        }

        return _tests!.Run(_now);
    }

    private void PassDay()
    {
        foreach ((int now, int dayBefore) in _solver.Triggers!.Totals)
        {
            _now[dayBefore] = _now[now];
        }

        _nextTest++;
    }

    private void Apply(int index, bool starts)
    {
        Intervention intervention = _spells[index].Intervention;
        Set(intervention.Switch, _spells[index].IsOn ? 1 : 0);
        member.Acts[index] |= (_spells[index].IsOn && intervention.Changes.Count > 0) || starts ? Acts.Acted : Acts.Nothing;
        if (!starts || intervention.Move is not { } move)
        {
            return;
        }

        double amount = move.Amount(_now[move.Size.Slot], move.From is null ? double.PositiveInfinity : frame[move.From.Slot]);
        if (move.From is not null)
        {
            frame[move.From.Slot] -= amount;
        }

        if (move.To is not null)
        {
            frame[move.To.Slot] += amount;

            ForgetTroughs(move);
        }
    }

    // What is brought in has not grown back.
    private void ForgetTroughs(Move move)
    {
        foreach ((int chain, Symbol[] members) in _solver.Feedback.Chains.Index())
        {
            if (members.Contains(move.To) && !members.Contains(move.From))
            {
                frame[_solver.Slots.Lowest[chain]] = double.PositiveInfinity;
            }
        }
    }

    private void Set(Symbol symbol, double value) => frame[symbol.Slot] = _now[symbol.Slot] = value;

    private void WriteSwitches(int endRow)
    {
        foreach ((int slot, int start) in _solver.SwitchColumns)
        {
            new Span<double>(member.Rows + start + _nextRow, endRow - _nextRow).Fill(_now[slot]);
        }

        _nextRow = endRow;
    }
}
