namespace ZikaCluster.Engine.Simulation;

/// <summary>Writes a member's last rows, and judges the run that it has finished.</summary>
internal sealed unsafe class LaneRows(CompiledSolver solver, Member member, LaneSlots frame)
{
    private readonly SolverSlots _slots = solver.Slots;

    /// <summary>
    /// This stretch of the run has the rows from the first to the end. No step passed those from the next on: the last one, or
    /// all those after a failure.
    /// </summary>
    public void End(int firstRow, int nextRow, int endRow)
    {
        NoteExtremes();
        member.Failure ??= CheckFinite();
        member.Failure ??= solver.ClosedTotals.Check(member.Slots, frame);
        int[] states = solver.Equations.StateSlots;
        for (int curve = 0; curve < solver.InterpolatedStates.Length; curve++)
        {
            int state = solver.InterpolatedStates[curve];
            var column = new Span<double>(member.Rows + solver.Layout.StateStart(curve), endRow);
            double last = member.Failure is null ? frame[states[state]] : double.NaN;
            column[nextRow..].Fill(last);
            if (state < _slots.Peak.Length && Columns.HasNegative(column[firstRow..]))
            {
                RemoveNoise(column, firstRow, state);
            }
        }
    }

    public double[] Snapshot()
    {
        double[] slots = new double[solver.SharedSlots];
        frame.CopyTo(slots);
        return slots;
    }

    private void NoteExtremes()
    {
        for (int chain = 0; chain < _slots.Trough.Length; chain++)
        {
            member.Troughs[chain] = frame[_slots.Trough[chain]];
        }

        Model model = solver.Arm.Model;
        member.Runaway = -1;
        for (int i = 0; i < _slots.Peak.Length; i++)
        {
            bool hasRunAway = Feedback.HasRunAway(frame[_slots.Peak[i]], model, member.Slots);
            if (hasRunAway && solver.Feedback.Compartments.Contains(model.Compartments[i]))
            {
                member.Runaway = i;
            }
        }
    }

    private MemberFailure? CheckFinite()
    {
        foreach (int slot in solver.Equations.StateSlots)
        {
            if (!double.IsFinite(frame[slot]))
            {
                return Diagnosis.OfPause(solver, Snapshot(), isExplicit: false);
            }
        }

        return null;
    }

    // A compartment can also dip below zero and come back within one long step.
    private void RemoveNoise(Span<double> column, int firstRow, int compartment)
    {
        double floor = -10 * solver.Guards.Noise(frame[_slots.Peak[compartment]]);
        for (int row = firstRow; row < column.Length; row++)
        {
            if (column[row] < floor)
            {
                member.Failure ??= MemberFailure.OfNegative(solver.Layout.Days[row], solver.Arm.Model.Compartments[compartment]);
            }

            column[row] = Math.Max(column[row], 0);
        }
    }
}
