using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Sees one stochastic member through its run: its stops, its single events and its rows.</summary>
internal sealed unsafe class ChanceLane
{
    // Steps are told apart by their first days, to this fraction of one.
    private const double TicksPerDay = 1L << 36;

    // Drift takes the first places of a week's key.
    private const ulong PlaceOfLuck = 1L << 32;

    private readonly CompiledChance _compiled;
    private readonly ChanceSlots _slots;
    private readonly Member _member;
    private readonly LaneSlots _frame;
    private readonly Timeline _timeline;
    private readonly ChanceRows _rows;
    private readonly StepGrid _grid;
    private readonly int _mostExtraSteps;
    private double _until;
    private double _breakpoint;

    public ChanceLane(CompiledChance compiled, BreakpointFinder[] finders, Member member, double* frame)
    {
        _compiled = compiled;
        _slots = compiled.Slots;
        _member = member;
        _frame = new LaneSlots(frame, compiled.Lanes);
        _timeline = new Timeline(compiled.Events, finders, member, _frame, compiled.SharedSlots, AmountMoved);
        _rows = new ChanceRows(compiled, member, _frame);
        _grid = new StepGrid(compiled);
        _mostExtraSteps = compiled.Arm.Solver.MaxSteps;
    }

    public bool IsUnderWay { get; private set; }

    public bool IsRunning => ScalarInterpreter.IsSet(_frame[_slots.Running]);

    /// <summary>The day on which it last set out.</summary>
    public double StepStart { get; private set; }

    public double Day => _frame[Model.TimeSlot];

    public LaneSlots Frame => _frame;

    /// <summary>Its values at day 0, with its switches as they stand now.</summary>
    public double[] Values => _timeline.Now;

    private bool IsPastLimits => _frame[_slots.Events] > Limits.Events || _frame[_slots.ExtraSteps] > _mostExtraSteps;

    private ulong Luck => BitConverter.DoubleToUInt64Bits(_frame[_slots.Luck]);

    /// <summary>The key of what is drawn for a step, or a move, on a day.</summary>
    public ulong KeyOf(double day) => Hashing.At(Luck, BitConverter.DoubleToUInt64Bits(Math.Round(day * TicksPerDay) + 0.0));

    public void Begin(double until)
    {
        IsUnderWay = _member.IsWaiting;
        _member.IsWaiting = false;
        _frame[_slots.Running] = _frame[_slots.IsUnsound] = 0;
        if (!IsUnderWay)
        {
            return;
        }

        _until = until;
        _breakpoint = double.NegativeInfinity;
        foreach (int slot in _slots.Drawn)
        {
            _frame[slot] = 0;
        }

        if (double.IsNaN(_member.Day))
        {
            Start();
        }
        else
        {
            _frame.Restore(_compiled.SavedSlots, _member.Saved);
            _timeline.Resume();
        }

        _rows.Begin(Day);
        foreach (int slot in _compiled.Equations.FixedSlots)
        {
            _frame[slot] = _member.DayZero[slot];
        }
    }

    /// <summary>
    /// Sends a stopped member on to its next stop, unless it is done. Returns whether its fixed values may have changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool SetOut()
    {
        double day = Day;
        double rounding = TimeResolution.Rounding(day);
        _rows.WriteBefore(day - rounding);
        bool isAtBreakpoint = day + rounding >= _breakpoint;
        if (isAtBreakpoint && !PassBreakpoint(day, isAtEnd: day + rounding >= _until))
        {
            return false;
        }

        _rows.WriteBefore(day + rounding);
        _rows.WatchTroughs();
        StepStart = day;
        _frame[_slots.Tries] = 0;
        _frame[_slots.Running] = ScalarInterpreter.Mask(true);
        double stop = _grid.StopAfter(day, _rows.NextDay, _breakpoint);
        _frame[_slots.Stop] = _compiled.Events.Triggers is { } triggers ? StopForTriggers(triggers, stop) : stop;
        return isAtBreakpoint;
    }

    /// <summary>For a member to which nothing can happen before its next breakpoint.</summary>
    public void Rest()
    {
        if (_compiled.Events.Triggers is null)
        {
            _frame[_slots.Stop] = _breakpoint;
        }
    }

    /// <summary>Cuts the step into so many equal parts, and takes the first.</summary>
    public void Split(double parts)
    {
        _frame[_slots.Stop] = Day + ((_frame[_slots.Stop] - Day) / parts);
        _frame[_slots.ExtraSteps]++;
    }

    /// <summary>Writes the rows that it has passed, and sees whether it has failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeCare()
    {
        if (IsRunning)
        {
            _rows.WriteBefore(Day);
        }
        else if (ScalarInterpreter.IsSet(_frame[_slots.IsUnsound]) || IsPastLimits)
        {
            Fail(ChanceDiagnosis.Of(_compiled, _frame, _timeline.Now));
        }
    }

    /// <summary>Counts an event that no vector code took, and gives its channel the next threshold.</summary>
    public void Renew(int channel)
    {
        _frame[_slots.FirstThreshold + channel] = NextThreshold(channel);
        if (++_frame[_slots.Events] > Limits.Events)
        {
            Fail(ChanceDiagnosis.Of(_compiled, _frame, _timeline.Now));
        }
    }

    public bool Fail(Finding reason) => Fail(new MemberFailure(Day, () => reason));

    private bool Fail(MemberFailure failure)
    {
        _member.Failure = failure;
        _frame[_slots.Running] = 0;
        _rows.End(_timeline, _compiled.Arm.LastDay);
        return IsUnderWay = false;
    }

    private double NextThreshold(int channel) =>
        Hashing.NextWait(ref Unsafe.As<double, ulong>(ref _frame[_slots.FirstStream + channel]));

    private void Start()
    {
        Model model = _compiled.Arm.Model;
        _frame[Model.TimeSlot] = 0 - model.BurnIn;
        _frame[_slots.Events] = _frame[_slots.ExtraSteps] = 0;
        _frame[_slots.Length] = 1;
        TakeLuck(week: 0);

        // The member's own values stay as they were drawn, since the next member starts from them.
        double[] values = _timeline.Now;
        _member.Slots.CopyTo(values);
        _compiled.WholeNumbers.RoundInitialValues(values, Luck);
        foreach ((int state, int slot) in _compiled.Equations.StateSlots.Index())
        {
            _frame[slot] = state < model.Compartments.Length ? values[slot] : 0;
        }

        _rows.ForgetTroughs();
        _timeline.Begin();
    }

    /// <summary>Under a filter each week has a key of its own, as drift has, so a particle's past can be run again.</summary>
    private void TakeLuck(int week)
    {
        ulong luck = Hashing.At(_member.Draws!.DriftKey(_member.Index, week)!.Value, PlaceOfLuck);
        _frame[_slots.Luck] = BitConverter.UInt64BitsToDouble(luck);
        _frame[_slots.LuckUntil] =
            _compiled.Settings.FollowsFilter ? (week + 1) * DriftSizes.DaysPerStep : double.PositiveInfinity;
        bool isBatched = _compiled.Settings.Method == StochasticMethod.Steps;
        Channel[] channels = _compiled.Channels.All;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            _frame[_slots.Stream[channel]] = BitConverter.UInt64BitsToDouble(Hashing.Join(luck, channels[channel].Key));
            _frame[_slots.Hazard[channel]] = 0;
            _frame[_slots.Threshold[channel]] = isBatched ? double.PositiveInfinity : NextThreshold(channel);
            _frame[_slots.Upcoming[channel]] = isBatched ? 0 : NextThreshold(channel);
        }
    }

    /// <summary>False if the member has ended or failed.</summary>
    private bool PassBreakpoint(double day, bool isAtEnd)
    {
        _timeline.Arrive(day, _compiled.Layout.RowAt(day));
        if (isAtEnd)
        {
            _rows.End(_timeline, _until);
            _member.Day = _until;
            _frame.Save(_until < _compiled.Arm.LastDay ? _compiled.SavedSlots : [], _member.Saved);
            return IsUnderWay = false;
        }

        if (TimeResolution.JustAfter(day) >= _frame[_slots.LuckUntil])
        {
            TakeLuck((int)Math.Round(day / DriftSizes.DaysPerStep));
        }

        _breakpoint = _timeline.NextBreakpoint(day, Math.Min(_until, _frame[_slots.LuckUntil]));
        if (double.IsNaN(_breakpoint))
        {
            return Fail(MemberFailure.OfLostBreakpoint(day));
        }

        _compiled.Equations.Breakpoints.Squeeze(_frame, day, _breakpoint);
        return true;
    }

    /// <summary>
    /// Triggers are tested on whole days. One within a step sees the state at its start, and cuts it short only if it holds:
    /// else an arm that changes nothing would take other steps than the baseline.
    /// </summary>
    private double StopForTriggers(TriggerCode triggers, double stop)
    {
        foreach (int state in triggers.States)
        {
            int slot = _compiled.Equations.StateSlots[state];
            _timeline.Now[slot] = _frame[slot];
        }

        double rounding = TimeResolution.Rounding(stop);
        while (_timeline.NextTest < stop - rounding && !_timeline.WouldTrigger())
        {
            _timeline.PassDay();
        }

        stop = _timeline.NextTest < stop - rounding ? _timeline.NextTest : stop;
        _breakpoint = _timeline.NextTest <= stop + rounding ? Math.Min(_breakpoint, stop) : _breakpoint;
        return stop;
    }

    private double AmountMoved(Intervention intervention, double size, double there)
    {
        _rows.NoteMove(intervention.Move!);
        ulong key = Hashing.Join(KeyOf(Day), Hashing.KeyOf(1, intervention.Name));
        return WholeNumbers.Moved(intervention.Move!, size, there, key);
    }
}
