using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Solvers;

/// <summary>One lane's number in each slot of a bundle's frame.</summary>
internal readonly unsafe struct LaneSlots(double* first, int width)
{
    public ref double this[int slot] => ref first[slot * width];
}

/// <summary>What the lanes of one thread share.</summary>
internal sealed record LaneContext(CompiledSolver Solver, Stepper Stepper, EdgeFinder[] Edges, StiffnessTest Stiffness);

/// <summary>
/// Sees one member through its run: starts it, sends it on from each edge, and ends it. The steps between are vector code.
/// </summary>
internal sealed unsafe class Lane(LaneContext context, Member member, double* frame, long* nextRow)
{
    private readonly CompiledSolver _solver = context.Solver;
    private readonly SolverSlots _slots = context.Solver.Slots;
    private readonly LaneSlots _frame = new(frame, context.Solver.Width.Lanes);
    private readonly Timeline? _timeline = Timeline.IsNeededBy(context.Solver)
        ? new Timeline(context, member, new LaneSlots(frame, context.Solver.Width.Lanes))
        : null;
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

        this[Model.TimeSlot] = this[_slots.Stop] = this[_slots.Steps] = 0;
        this[_slots.Lowest] = this[_slots.Trough] = double.PositiveInfinity;
        _timeline?.Begin();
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
                return Fail(
                    Diagnosis.OfPause(
                        _solver,
                        Snapshot(),
                        isExplicit: !member.IsStiff && _solver.Arm.Solver.Method != SolverMethod.Stiff
                    )
                );
            }

            this[_slots.Budget] = Math.Min(MaxSteps, 2 * this[_slots.Budget]);
        }

        if (!isShort && double.IsNaN(this[_slots.Stop] = _timeline?.NextEdge(Day) ?? lastDay))
        {
            return Fail(Diagnosis.OfLostEdge(Day));
        }

        this[_slots.AtEdge] = ScalarInterpreter.Mask(!isShort);
        this[_slots.Running] = ScalarInterpreter.Mask(true);
        return true;
    }

    /// <summary>Tests triggers on the whole days that the last step passed. Returns whether the lane runs on.</summary>
    public bool WatchTriggers()
    {
        if (_isUnderWay)
        {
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
        member.Trough = this[_slots.Trough];
        RowLayout layout = _solver.Layout;
        int[] states = _solver.Equations.StateSlots;
        for (int i = 0; i < states.Length && member.Stoppage is null; i++)
        {
            member.Stoppage = double.IsFinite(this[states[i]]) ? null : Diagnosis.OfPause(_solver, Snapshot(), isExplicit: false);
        }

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

    // A compartment can also dip below zero and come back within one long step.
    private void RemoveNoise(Span<double> column, int compartment)
    {
        (double absolute, double perPeak) = Stepper.Noise(_solver.Arm.Solver);
        double floor = -10 * (absolute + (perPeak * this[_slots.Peak[compartment]]));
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
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = this[slot];
        }

        return slots;
    }
}
