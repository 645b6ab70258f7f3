using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Solvers;

/// <summary>
/// Interpolates the rows that a step has passed. Lanes pass different rows, so here a vector holds eight rows of one
/// member. It writes all eight without asking how many are due: later steps overwrite the rest.
/// </summary>
internal sealed unsafe class DenseOutput
{
    private readonly CompiledSolver _solver;
    private readonly double* _frame;
    private readonly AlignedArray<RowCursor> _cursors;
    private readonly double* _days;
    private readonly double _lastRow;
    private readonly bool _hasFewRows;

    public DenseOutput(CompiledSolver solver, double* frame, Member[] members)
    {
        _solver = solver;
        _frame = frame;
        _cursors = new AlignedArray<RowCursor>(members.Length);
        _days = members[0].Rows + solver.Layout.DaysStart;
        _lastRow = solver.Layout.Rows - 1;
        _hasFewRows = solver.Layout.Rows < 100;
    }

    public RowCursor* Cursor(int lane) => _cursors.Pointer + lane;

    /// <summary>Returns whether any lane is still running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Write()
    {
        SolverSlots slots = _solver.Slots;
        nint lanes = _cursors.Length,
            tracks = _solver.Tracks.Length,
            stride = _solver.Layout.Stride;
        double* step = _frame + (slots.StepStart * lanes),
            days = _days;
        long* running = (long*)_frame + (slots.Running * lanes);
        long anyRunning = 0;
        nint lastRow = (nint)_lastRow;
        RowCursor* cursor = _cursors.Pointer;
        for (nint lane = 0; lane < lanes; lane++, step++, cursor++)
        {
            anyRunning |= running[lane];
            nint row = cursor->Row,
                end = double.ConvertToIntegerNative<nint>(double.MinNative(step[2 * lanes], _lastRow));

            // Whether a step has passed a row is hard to predict, so with many rows it is quicker to write regardless.
            if (row > lastRow || (_hasFewRows && end <= row))
            {
                continue;
            }

            cursor->Row = Math.Max(row, end);
            do
            {
                Vector512<double> theta = (Vector512.Load(days + row) - Vector512.Create(*step)) * Vector512.Create(step[lanes]);
                Vector512<double> rest = Vector512<double>.One - theta;
                double* curve = step + (3 * lanes),
                    column = cursor->Tracks + row;
                for (nint track = 0; track < tracks; track++, curve += SolverSlots.PerTrack * lanes, column += stride)
                {
                    Vector512<double> value = Vector512.MultiplyAddEstimate(
                        rest,
                        Vector512.Create(curve[4 * lanes]),
                        Vector512.Create(curve[3 * lanes])
                    );
                    value = Vector512.MultiplyAddEstimate(theta, value, Vector512.Create(curve[2 * lanes]));
                    value = Vector512.MultiplyAddEstimate(rest, value, Vector512.Create(curve[lanes]));
                    Vector512.MultiplyAddEstimate(theta, value, Vector512.Create(*curve)).Store(column);
                }

                row += Vector512<double>.Count;
            } while (row < end);
        }

        return anyRunning != 0;
    }
}

/// <summary>Where a lane's first track starts, and the next row that it is due to write.</summary>
internal unsafe struct RowCursor
{
    public double* Tracks;
    public nint Row;
}
