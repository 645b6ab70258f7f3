using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Solvers;

/// <summary>Sees one member through its run: starts it, sends it on from each edge, and ends it. The steps between are vector code.</summary>
internal sealed unsafe class Lane(CompiledSolver solver, Stepper stepper, Member member, double* frame, RowCursor* cursor, EdgeFinder[] edges)
{
    private readonly SolverSlots _slots = solver.Slots;
    private readonly int _width = solver.Width.Lanes;
    private bool _isChosen;
    private bool _isUnderWay;

    public Member Member => member;

    private double Day => this[Model.TimeSlot];

    private ref double this[int slot] => ref frame[slot * _width];

    public void Begin(bool isChosen)
    {
        _isChosen = _isUnderWay = isChosen;
        this[_slots.Running] = 0;
        cursor->Tracks = member.Rows + solver.Layout.TrackStart(0);
        cursor->Row = isChosen ? 0 : nint.MaxValue;
        if (!isChosen)
        {
            return;
        }

        foreach (int slot in solver.Equations.FixedSlots)
        {
            this[slot] = member.DayZero[slot];
        }

        int[] states = solver.Equations.StateSlots, peaks = _slots.Peak;
        for (int i = 0; i < states.Length; i++)
        {
            this[states[i]] = i < peaks.Length ? this[peaks[i]] = member.DayZero[states[i]] : 0;
        }

        this[Model.TimeSlot] = this[_slots.Stop] = this[_slots.Steps] = 0;
        this[_slots.Length] = stepper.FirstLength;
        this[_slots.Budget] = solver.Arm.Solver.MaxSteps;
    }

    /// <summary>Sends a paused member on to its next edge. False if it has finished or failed.</summary>
    public bool SetOut()
    {
        if (!_isUnderWay)
        {
            return false;
        }

        double lastDay = solver.Arm.LastDay;
        if (lastDay - Day <= EdgeFinder.Resolution(lastDay))
        {
            return _isUnderWay = false;
        }

        if (Day < this[_slots.Stop] || this[_slots.Steps] >= solver.Arm.Solver.MaxSteps)
        {
            return Fail(Diagnosis.OfPause(solver, Snapshot()));
        }

        double stop = lastDay;
        foreach (EdgeFinder edge in edges)
        {
            (bool truth, double until) = edge.After(member.Slots, Day, lastDay);
            if (edge.Slot is { } slot)
            {
                this[slot] = ScalarInterpreter.Mask(truth);
                if (double.IsNaN(until))
                {
                    return Fail(Diagnosis.OfLostEdge(Day));
                }
            }

            stop = double.MinNumber(stop, until);
        }

        this[_slots.Stop] = stop;
        this[_slots.Running] = ScalarInterpreter.Mask(true);
        return true;
    }

    /// <summary>Writes the rows that no step passed: the last one, or all those after a failure.</summary>
    public void End()
    {
        if (!_isChosen)
        {
            return;
        }

        RowLayout layout = solver.Layout;
        int[] states = solver.Equations.StateSlots;
        for (int i = 0; i < states.Length && member.Stoppage is null; i++)
        {
            member.Stoppage = double.IsFinite(this[states[i]]) ? null : Diagnosis.OfPause(solver, Snapshot());
        }

        for (int track = 0; track < solver.Tracks.Length; track++)
        {
            int state = solver.Tracks[track];
            var column = new Span<double>(member.Rows + layout.TrackStart(track), layout.Rows);
            column[(int)cursor->Row..].Fill(member.Stoppage is null ? this[states[state]] : double.NaN);
            if (state < _slots.Peak.Length && Columns.HasNegative(column))
            {
                RemoveNoise(column, state);
            }
        }
    }

    // A compartment can also dip below zero and come back within one long step.
    private void RemoveNoise(Span<double> column, int compartment)
    {
        (double absolute, double perPeak) = Stepper.Noise(solver.Arm.Solver);
        double floor = -10 * (absolute + (perPeak * this[_slots.Peak[compartment]]));
        for (int row = 0; row < column.Length; row++)
        {
            if (column[row] < floor && member.Stoppage is null)
            {
                member.Stoppage = Diagnosis.OfNegative(solver.Layout.Days[row], solver.Arm.Model.Compartments[compartment]);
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
        double[] slots = new double[stepper.SlotCount];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = this[slot];
        }

        return slots;
    }
}
