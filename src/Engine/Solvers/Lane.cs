using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Solvers;

/// <summary>One lane's number in each slot of a bundle's frame.</summary>
internal readonly unsafe struct LaneSlots(double* first, int width)
{
    public ref double this[int slot] => ref first[slot * width];

    public void CopyTo(double[] slots)
    {
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = this[slot];
        }
    }
}

/// <summary>What the lanes of one thread share.</summary>
internal sealed record LaneContext(
    CompiledSolver Solver,
    Stepper Stepper,
    EdgeFinder[] Edges,
    StiffnessTest Stiffness,
    PoleCheck? Poles
);

/// <summary>
/// Sees one member through its run: starts it, sends it on from each edge, and ends it. The steps between are vector code.
/// </summary>
internal sealed unsafe class Lane(LaneContext context, Member member, double* frame, long* nextRow)
{
    // No population is this large, and none grows by this factor.
    private const double RunawaySize = 1e12;
    private const double RunawayFactor = 1e9;

    private readonly CompiledSolver _solver = context.Solver;
    private readonly SolverSlots _slots = context.Solver.Slots;
    private readonly LaneSlots _frame = new(frame, context.Solver.Width.Lanes);
    private readonly Timeline? _timeline = Timeline.IsNeededBy(context.Solver)
        ? new Timeline(context, member, new LaneSlots(frame, context.Solver.Width.Lanes))
        : null;
    private readonly Sides? _sides = context.Solver.SurfaceCode is null
        ? null
        : new Sides(context, new LaneSlots(frame, context.Solver.Width.Lanes));

    private bool _isChosen;
    private bool _isUnderWay;

    public Member Member => member;

    private double Day => this[Model.TimeSlot];

    private int MaxSteps => _solver.Arm.Solver.MaxSteps;

    private bool MayTurnStiff => _solver.Arm.Solver.Method == SolverMethod.Auto && !member.IsStiff;

    private ref double this[int slot] => ref _frame[slot];

    public void Begin(bool isChosen)
    {
        _isChosen = _isUnderWay = isChosen;
        this[_slots.Running] = 0;
        *nextRow = isChosen ? 0 : long.MaxValue;
        if (!isChosen)
        {
            return;
        }

        member.IsWaiting = false;
        foreach (int slot in _solver.Equations.FixedSlots)
        {
            this[slot] = member.DayZero[slot];
        }

        int[] states = _solver.Equations.StateSlots,
            peaks = _slots.Peak;
        for (int i = 0; i < states.Length; i++)
        {
            this[states[i]] = i < peaks.Length ? this[peaks[i]] = member.DayZero[states[i]] : 0;
        }

        this[Model.TimeSlot] = this[_slots.Stop] = this[_slots.Steps] = this[_slots.Unstable] = 0;
        for (int chain = 0; chain < _slots.Lowest.Length; chain++)
        {
            this[_slots.Lowest[chain]] = this[_slots.Trough[chain]] = double.PositiveInfinity;
        }

        _timeline?.Begin();
        _sides?.Begin();
        this[_slots.Length] = context.Stepper.FirstLength;
        this[_slots.Budget] = Math.Min(MaxSteps, MayTurnStiff ? StiffnessTest.FirstAfter : MaxSteps);
    }

    /// <summary>Sends a paused member on to its next edge. False if it has finished or failed.</summary>
    public bool SetOut()
    {
        if (!_isUnderWay)
        {
            return false;
        }

        double lastDay = _solver.Arm.LastDay;
        bool isAtEnd = lastDay - Day <= EdgeFinder.Resolution(lastDay),
            isShort = !isAtEnd && Day < this[_slots.Stop];
        if (!isShort && _timeline is not null)
        {
            if (Day > 0 && PoleBeside(direction: -1) is { } pole)
            {
                return Fail(pole);
            }

            // A row at the very time of a change shows the state after it.
            int row = _solver.Layout.RowAt(Day);
            *nextRow = Math.Min(*nextRow, row);
            _timeline.Arrive(Day, row);
        }

        if (isAtEnd)
        {
            return _isUnderWay = false;
        }

        bool isOverBudget = this[_slots.Steps] >= this[_slots.Budget];
        if (isShort || isOverBudget)
        {
            bool isStuck = !isOverBudget || this[_slots.Steps] >= MaxSteps;
            if (MayTurnStiff && context.Stiffness.Holds(Day, this[_slots.Length], isStuck, Snapshot))
            {
                member.IsStiff = member.IsWaiting = true;
                return _isUnderWay = _isChosen = false;
            }

            if (isStuck)
            {
                bool isExplicit = !member.IsStiff && _solver.Arm.Solver.Method != SolverMethod.Stiff;
                Flow? chattering = isOverBudget ? _sides?.Chattering(this[_slots.Steps]) : null;
                return Fail(Diagnosis.OfPause(_solver, Snapshot(), isExplicit, chattering));
            }

            this[_slots.Budget] = Math.Min(MaxSteps, 2 * this[_slots.Budget]);
        }

        if (!isShort && BeginStretch() is { } stoppage)
        {
            return Fail(stoppage);
        }

        this[_slots.AtEdge] = ScalarInterpreter.Mask(!isShort);
        this[_slots.Running] = ScalarInterpreter.Mask(true);
        return true;
    }

    /// <summary>Looks along the last step for crossings and triggers. Returns whether the lane runs on.</summary>
    public bool Watch()
    {
        if (_isUnderWay)
        {
            _sides?.Crossings.Watch();
            _timeline!.Watch();
        }

        return ScalarInterpreter.IsSet(this[_slots.Running]);
    }

    /// <summary>Writes the rows that no step passed: the last one, or all those after a failure.</summary>
    public void End()
    {
        if (!_isChosen)
        {
            return;
        }

        _timeline?.End();
        NoteExtremes();
        RowLayout layout = _solver.Layout;
        int[] states = _solver.Equations.StateSlots;
        for (int i = 0; i < states.Length && member.Stoppage is null; i++)
        {
            member.Stoppage = double.IsFinite(this[states[i]]) ? null : Diagnosis.OfPause(_solver, Snapshot(), isExplicit: false);
        }

        member.Stoppage ??= _solver.ClosedTotals.Check(member.Slots, _frame);
        for (int strand = 0; strand < _solver.Strands.Length; strand++)
        {
            int state = _solver.Strands[strand];
            var column = new Span<double>(member.Rows + layout.StrandStart(strand), layout.Rows);
            column[(int)*nextRow..].Fill(member.Stoppage is null ? this[states[state]] : double.NaN);
            if (state < _slots.Peak.Length && Columns.HasNegative(column))
            {
                RemoveNoise(column, state);
            }
        }
    }

    private Stoppage? BeginStretch()
    {
        if (_timeline is null)
        {
            this[_slots.Stop] = _solver.Arm.LastDay;
            return null;
        }

        bool startsAtTest = _timeline.StopsAtTest;
        this[_slots.Stop] = _timeline.NextEdge(Day);
        if (double.IsNaN(this[_slots.Stop]))
        {
            return Diagnosis.OfLostEdge(Day);
        }

        _solver.Equations.Edges.Squeeze(_frame, Day, this[_slots.Stop]);
        _sides?.Choose();
        return startsAtTest ? context.Poles?.Beside(_frame, direction: 1) : null;
    }

    private Stoppage? PoleBeside(int direction) => _timeline!.StopsAtTest ? context.Poles?.Beside(_frame, direction) : null;

    private void NoteExtremes()
    {
        for (int chain = 0; chain < _slots.Trough.Length; chain++)
        {
            member.Troughs[chain] = this[_slots.Trough[chain]];
        }

        member.Runaway = -1;
        for (int i = 0; i < _slots.Peak.Length; i++)
        {
            if (this[_slots.Peak[i]] > RunawaySize && HasRunAway(i))
            {
                member.Runaway = i;
            }
        }
    }

    private bool HasRunAway(int index)
    {
        Symbol[] compartments = _solver.Arm.Model.Compartments;
        double atStart = compartments.Sum(compartment => member.DayZero[compartment.Slot]);
        return this[_slots.Peak[index]] > RunawayFactor * atStart && _solver.Feedback.Compartments.Contains(compartments[index]);
    }

    // A compartment can also dip below zero and come back within one long step.
    private void RemoveNoise(Span<double> column, int compartment)
    {
        double floor = -10 * _solver.Guards.Noise(this[_slots.Peak[compartment]]);
        for (int row = 0; row < column.Length; row++)
        {
            if (column[row] < floor && member.Stoppage is null)
            {
                member.Stoppage = Diagnosis.OfNegative(_solver.Layout.Days[row], _solver.Arm.Model.Compartments[compartment]);
            }

            column[row] = Math.Max(column[row], 0);
        }
    }

    private bool Fail(Stoppage stoppage)
    {
        member.Stoppage = stoppage;
        return _isUnderWay = false;
    }

    private double[] Snapshot()
    {
        double[] slots = new double[context.Stepper.SlotCount];
        _frame.CopyTo(slots);
        return slots;
    }
}
