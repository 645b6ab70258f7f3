using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Interpolates the rows that a step has passed. Lanes pass different rows, so here a vector holds eight rows of one
/// member. It writes all eight without asking how many are due: later steps overwrite the rest.
/// </summary>
internal sealed unsafe class DenseOutput
{
    private const int Width = 8;

    // For each lane: the next row that it is due to write, the same before the last step, and where its first state's rows start.
    private readonly AlignedArray<long> _cursors = new(3 * Width);
    private readonly double* _step;
    private readonly double* _running;
    private readonly double* _days;
    private readonly double _lastRow;
    private readonly int _lanes;
    private readonly nint _stride;
    private readonly nint _interpolated;

    public DenseOutput(CompiledSolver solver, double* frame, Member[] members)
    {
        _lanes = members.Length;
        _interpolated = solver.InterpolatedStates.Length;
        _stride = solver.Layout.Stride;
        _lastRow = solver.Layout.Rows - 1;
        _step = frame + (solver.Slots.StepStart * _lanes);
        _running = frame + (solver.Slots.Running * _lanes);
        _days = members[0].Rows + solver.Layout.DaysStart;
        _cursors.Span[..Width].Fill(long.MaxValue);
        for (int lane = 0; lane < _lanes; lane++)
        {
            double* firstState = members[lane].Rows + solver.Layout.StateStart(0);
            _cursors.Span[(2 * Width) + lane] = (long)firstState;
        }
    }

    public long* NextRowOf(int lane) => _cursors.Pointer + lane;

    /// <summary>Returns whether any lane is still running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Write() =>
        _lanes == 8 ? Write(8)
        : _lanes == 4 ? Write(4)
        : Write(2);

    // Inlined, so that the count of lanes is a constant in every address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Write(nint lanes)
    {
        long* cursors = _cursors.Pointer;
        Vector512<long> rows = Vector512.Load(cursors);
        Vector512<long> ends = Vector512.ConvertToInt64Native(
            Vector512.MinNative(Vector512.Load(_step + (2 * lanes)), Vector512.Create(_lastRow))
        );
        rows.Store(cursors + Width);
        Vector512.Max(rows, ends).Store(cursors);
        double* days = _days;
        nint stride = _stride;
        nint curvesLength = _interpolated * SolverSlots.PerCurve * lanes;

        // A mask of the lanes that have passed a row costs one hard branch, where a test of each would cost many.
        ulong due = Vector512.GreaterThan(ends, rows).ExtractMostSignificantBits();
        for (; due != 0; due &= due - 1)
        {
            nint lane = BitOperations.TrailingZeroCount(due);
            nint row = (nint)cursors[Width + lane];
            double* step = _step + lane;
            do
            {
                Vector512<double> elapsed = Vector512.Load(days + row) - Vector512.Create(*step);
                Vector512<double> theta = elapsed * Vector512.Create(step[lanes]);
                Vector512<double> rest = Vector512<double>.One - theta;
                double* curve = step + (3 * lanes);
                double* column = (double*)cursors[(2 * Width) + lane] + row;
                for (double* last = curve + curvesLength; curve < last; curve += SolverSlots.PerCurve * lanes, column += stride)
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

                row += Width;
            } while (row < cursors[lane]);
        }

        ulong running = Vector512.Load(_running).ExtractMostSignificantBits();
        ulong ownLanes = (1UL << (int)lanes) - 1;
        return (running & ownLanes) != 0;
    }
}
