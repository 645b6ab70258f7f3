using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Interpolates the rows that a step has passed. Lanes pass different rows, so here a vector holds adjacent rows of one
/// member. It writes the whole vector without asking how many are due: later steps overwrite the rest.
/// </summary>
internal sealed unsafe class DenseOutput
{
    private readonly Kernel _kernel;
    private readonly AlignedArray<Cursor> _cursors;
    private readonly double* _frame;
    private readonly double* _scratch;
    private readonly double* _rowsPassed;
    private readonly long* _running;
    private readonly double _lastRow;

    public DenseOutput(LaneContext context, double* frame, double* scratch, Member[] members)
    {
        CompiledSolver solver = context.Solver;
        _kernel = context.Stepper.Rows;
        _frame = frame;
        _scratch = scratch;
        _rowsPassed = frame + (solver.Slots.RowsPassed * members.Length);
        _running = (long*)frame + (solver.Slots.Running * members.Length);
        _lastRow = solver.Layout.Rows - 1;
        _cursors = new AlignedArray<Cursor>(members.Length);
        for (int lane = 0; lane < members.Length; lane++)
        {
            _cursors.Span[lane] = new Cursor { NextRow = long.MaxValue, Rows = members[lane].Rows };
        }
    }

    /// <summary>The code for a vector of rows. Its numbers are one lane's slots.</summary>
    public static CodeBuilder Write(CompiledSolver solver, Stepper stepper)
    {
        var code = new CodeBuilder();
        Value elapsed = code.Load(solver.Layout.DaysStart) - OfLane(solver.Slots.StepStart);
        for (int curve = 0; curve < solver.InterpolatedStates.Length; curve++)
        {
            int first = stepper.Curves.Of(solver.InterpolatedStates[curve]).First;
            IEnumerable<int> later = Enumerable.Range(first + 1, stepper.Curve.Coefficients - 1);
            Value[] coefficients =
                [OfLane(first), .. later.Select(stepper.Curve.IsSingle ? SingleOfLane : (Func<int, Value>)OfLane)];
            Value value = stepper.Curve.At(coefficients, elapsed, OfLane(solver.Slots.StepScale));
            code.Store(solver.Layout.StateStart(curve), value);
        }

        return code;

        Value OfLane(int slot) => code.Broadcast(slot * stepper.Lanes);

        Value SingleOfLane(int slot) => code.BroadcastSingle(2 * slot * stepper.Lanes);
    }

    /// <summary>The same for a model with loops, whose curves are too many to have code each.</summary>
    public static Kernel ByLoop(CompiledSolver solver, Stepper stepper)
    {
        return new Kernel([Run], scratchLength: 0, rowsAtOnce: 1);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Run(double* rows, double* frame, double* scratch, double* end, float* floats)
        {
            var step = new StepCurve(solver, stepper, new LaneSlots(frame, width: 1));
            int[] states = solver.InterpolatedStates;
            for (int curve = 0; curve < states.Length; curve++)
            {
                int start = solver.Layout.StateStart(curve);
                for (double* row = rows; row < end; row++)
                {
                    row[start] = step.StateAt(states[curve], step.ThetaOf(row[solver.Layout.DaysStart]));
                }
            }
        }
    }

    public long* NextRowOf(int lane) => &_cursors.Pointer[lane].NextRow;

    /// <summary>Returns whether any lane is still running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Write()
    {
        long running = 0;
        Cursor* cursor = _cursors.Pointer;
        for (nint lane = 0, lanes = _cursors.Length; lane < lanes; lane++, cursor++)
        {
            long end = double.ConvertToIntegerNative<long>(double.MinNative(_rowsPassed[lane], _lastRow));
            if (end > cursor->NextRow)
            {
                _kernel.RunRows(
                    cursor->Rows + cursor->NextRow, cursor->Rows + end, _frame + lane, _scratch, (float*)_frame + lane
                );
                cursor->NextRow = end;
            }

            running |= _running[lane];
        }

        return running != 0;
    }

    private struct Cursor
    {
        public long NextRow;
        public double* Rows;
    }
}
