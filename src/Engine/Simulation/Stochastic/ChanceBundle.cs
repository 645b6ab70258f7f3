using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The stochastic members in the lanes of one vector. In steps, each waits for the others to reach their stops, so that their
/// batches are drawn together.
/// </summary>
internal sealed unsafe class ChanceBundle
{
    private readonly CompiledChance _compiled;
    private readonly AlignedArray<double> _frame;
    private readonly AlignedArray<double> _scratch;
    private readonly ChanceLane[] _lanes;
    private readonly BatchedEvents _batches;
    private readonly CellEvents? _cellEvents;
    private readonly long* _running;
    private readonly long* _needsCare;

    /// <summary>Bundles that never run at once may share their memory.</summary>
    public ChanceBundle(CompiledChance compiled, BreakpointFinder[] finders, Member[] members, ChanceBundle? sharesWith)
    {
        _compiled = compiled;
        _frame = sharesWith?._frame ?? new AlignedArray<double>(compiled.SlotCount * members.Length);
        _scratch = sharesWith?._scratch ?? new AlignedArray<double>(compiled.ScratchLength);
        _running = (long*)_frame.Pointer + (compiled.Slots.Running * members.Length);
        _needsCare = (long*)_frame.Pointer + (compiled.Slots.NeedsCare * members.Length);
        _batches = sharesWith?._batches ?? new BatchedEvents(compiled, _frame.Pointer);
        _cellEvents = compiled.Dependents is null ? null : sharesWith?._cellEvents ?? new CellEvents(compiled, _frame.Pointer);
        _lanes = [.. members.Select((member, lane) => new ChanceLane(compiled, finders, member, _frame.Pointer + lane))];
    }

    /// <summary>Starts the members that are waiting. False if there are none.</summary>
    public bool Begin(double until)
    {
        foreach (ChanceLane lane in _lanes)
        {
            lane.Begin(until);
        }

        return SetOut();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance() => Run(_compiled.Advance);

    /// <summary>Sees to the lanes that the last advance stopped. False once every member is done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Record()
    {
        if (!_compiled.IsInSteps)
        {
            return !AnyIsSet(_needsCare) || RecordEach();
        }

        if (AnyIsSet(_running))
        {
            return true;
        }

        foreach (ChanceLane lane in _lanes)
        {
            if (lane.IsUnderWay)
            {
                lane.TakeCare();
            }
        }

        _cellEvents?.Run(_lanes[0]);
        _batches.Draw(_lanes);
        Run(_compiled.Gains);
        return SetOut();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AnyIsSet(long* masks)
    {
        long any = 0;
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            any |= masks[lane];
        }

        return any != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RecordEach()
    {
        bool anyStopped = false;
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            if (_needsCare[lane] != 0)
            {
                _lanes[lane].TakeCare();
                anyStopped |= _running[lane] == 0;
            }
        }

        return !anyStopped || SetOut();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SetOut()
    {
        bool anyUnderWay = false;
        bool anyChanged = false;
        foreach (ChanceLane lane in _lanes)
        {
            anyChanged |= lane.IsUnderWay && !lane.IsRunning && lane.SetOut();
            anyUnderWay |= lane.IsUnderWay;
        }

        for (int i = 0; anyChanged && i < _compiled.Preludes.Length; i++)
        {
            Run(_compiled.Preludes[i]);
        }

        if (anyUnderWay && _compiled.IsInSteps)
        {
            Run(_compiled.Rates);
            _batches.Plan(_lanes);
            _cellEvents?.NoteStart();
        }

        return anyUnderWay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(Kernel kernel) => kernel.Run(_frame.Pointer, null, _scratch.Pointer);
}
