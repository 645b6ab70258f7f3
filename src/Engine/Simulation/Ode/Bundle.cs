using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The members in the lanes of one vector. They step together until each has reached its own next breakpoint, and then all
/// set out again.
/// </summary>
internal sealed unsafe class Bundle
{
    private readonly Stepper _stepper;
    private readonly AlignedArray<double> _frame;
    private readonly AlignedArray<double> _scratch;
    private readonly DenseOutput _rows;
    private readonly Lane[] _lanes;
    private readonly bool _mayRewind;

    /// <summary>Bundles that never run at once may share a frame.</summary>
    public Bundle(LaneContext context, Member[] members, Bundle? sharesWith = null)
    {
        _stepper = context.Stepper;
        _mayRewind = context.Solver.MayRewind;
        _frame = sharesWith?._frame ?? new AlignedArray<double>(_stepper.SlotCount * members.Length);
        _scratch = sharesWith?._scratch ?? new AlignedArray<double>(_stepper.ScratchLength);
        _rows = new DenseOutput(context, _frame.Pointer, _scratch.Pointer, members);
        _lanes = new Lane[members.Length];
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            _lanes[lane] = new Lane(context, members[lane], _frame.Pointer + lane, _rows.NextRowOf(lane));
        }
    }

    public KernelMethod[] StepParts => _stepper.Step.Methods;

    /// <summary>Starts the waiting members whose method this is. False if there are none.</summary>
    public bool Begin(double until)
    {
        foreach (Lane lane in _lanes)
        {
            lane.Begin(lane.Member.IsWaiting && lane.Member.Method == _stepper.Kind, until);
        }

        return SetOut();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(KernelMethod part) => part(_frame.Pointer, null, _scratch.Pointer, null, null);

    /// <summary>Writes the rows that the last step passed. False once every member is done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Record() => (_mayRewind ? RecordAndWatch() : _rows.Write()) || SetOut();

    private bool RecordAndWatch()
    {
        _rows.Write();
        bool anyRunning = false;
        foreach (Lane lane in _lanes)
        {
            anyRunning |= lane.Watch();
        }

        return anyRunning;
    }

    private bool SetOut()
    {
        bool any = false;
        foreach (Lane lane in _lanes)
        {
            any |= lane.SetOut();
        }

        if (any)
        {
            _stepper.Prelude.Run(_frame.Pointer, null, _scratch.Pointer);
            _stepper.Start.Run(_frame.Pointer, null, _scratch.Pointer);
            return true;
        }

        foreach (Lane lane in _lanes)
        {
            lane.End();
        }

        return false;
    }
}
