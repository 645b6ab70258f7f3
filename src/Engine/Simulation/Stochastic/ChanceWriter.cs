using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Writes a stochastic member's vector code. Its variables are the equations' states, then the hazards of its channels. Counts
/// hold still between events, while amounts and hazards follow differential equations.
/// </summary>
internal sealed class ChanceWriter
{
    // An event may come this many days from its time, or this share of the step that leads to it. Its hazard is carried over.
    private const double EventResolution = 1e-4;
    private const double EventShare = 0.01;

    // Chance is so much coarser than a solver's error that its tolerance can be this many times rtol.
    private const double Looser = 100;
    private const double Shortest = 1e-13;
    private const int FreeTries = 16;

    private readonly Equations _equations;
    private readonly Channel[] _channels;
    private readonly ChanceSlots _slots;
    private readonly StepEquations _stepped;
    private readonly Arm _arm;
    private readonly int _states;
    private readonly CellRange[] _ofChannels;

    public ChanceWriter(Arm arm, Equations equations, Channels channels, ChanceSlots slots, LoopTables? loops)
    {
        _arm = arm;
        _equations = equations;
        _channels = channels.All;
        _slots = slots;
        _stepped = new StepEquations(equations, loops, new MoreStates(slots.Hazard, channels.Families, Slope));
        int states = equations.StateSlots.Length;
        _states = _stepped.Variables.Count(variable => variable.First < states);
        IEnumerable<CellRange> ofHazards = _stepped.Variables.Skip(_states);
        _ofChannels = [.. ofHazards.Select(variable => variable with { First = variable.First - states })];
    }

    /// <summary>Stores each channel's rate.</summary>
    public CodeBuilder WriteRates()
    {
        var code = new CodeBuilder();
        Value[] slope = _stepped.Derivatives(code.Load(Model.TimeSlot), _stepped.LoadState(code));
        Store(_slots.Rate, slope[_states..]);
        return code;
    }

    /// <summary>Adds the events that were drawn to the state.</summary>
    public CodeBuilder WriteGains()
    {
        var code = new CodeBuilder();
        foreach ((CellRange variable, Value value) in _stepped.Variables.Zip(AfterEvents(code)[.._states]))
        {
            variable.Store(_stepped.Slots, value);
        }

        Store(_slots.Drawn, Array.ConvertAll(_ofChannels, _ => code.Constant(0)));
        return code;
    }

    /// <summary>
    /// Takes a lane towards its stop. If it finds events, it goes no further than the next, and draws that one.
    /// </summary>
    public CodeBuilder WriteAdvance(bool findsEvents)
    {
        var code = new CodeBuilder();
        Value time = code.Load(Model.TimeSlot);
        Value running = code.Load(_slots.Running);
        Value[] state = findsEvents ? AfterEvents(code) : _stepped.LoadState(code);
        findsEvents &= _channels.Length > 0;
        Value[] slope = _stepped.Derivatives(time, state);
        NextEvent next = findsEvents ? Next(state, slope[_states..]) : NextEvent.None(code);
        Advance step =
            _arm.Model.VariesBetweenEvents
                ? Varying(time, state, slope, next, findsEvents)
                : Steady(time, state, slope, next);
        Value isKept = running & step.IsKept;
        Value now = isKept.Select(step.EndTime, time);
        Value fired = isKept & step.Fired;
        Value[] kept = [.. state.Zip(step.State, (before, after) => after == before ? before : isKept.Select(after, before))];
        if (findsEvents)
        {
            Fire(fired, kept.AsSpan(_states));
        }

        foreach ((CellRange variable, Value value) in _stepped.Variables.Zip(kept))
        {
            variable.Store(_stepped.Slots, value);
        }

        Value isSound =
            step.IsSound & (_equations.Watched.Length > 0 ? _stepped.AllOf(_equations.InRange, now, state) : code.True);
        Value hasFired = !(fired <= 0);
        Value runsOn = running & isSound & (now < code.Load(_slots.Stop) | hasFired) & CountWork(running, hasFired);
        code.Store(Model.TimeSlot, now);
        code.Store(_slots.EventDay, now);
        code.Store(_slots.IsUnsound, code.Load(_slots.IsUnsound) | (running & !isSound));
        code.Store(_slots.NeedsCare, running & (!runsOn | now > code.Load(_slots.NextRowDay)));
        code.Store(_slots.Running, runsOn);
        return code;
    }

    /// <summary>The event joins the state only with the next advance, so that rows before it can still be written.</summary>
    private void Fire(Value fired, Span<Value> hazards)
    {
        CodeBuilder code = fired.Code;
        Value[] upcoming = Refill(code);
        for (int channel = 0; channel < _channels.Length; channel++)
        {
            Value isFired = fired.With(Op.Equal, channel + 1);
            hazards[channel] -= isFired & code.Load(_slots.Threshold[channel]);
            code.Store(_slots.Drawn[channel], isFired & code.Constant(1));
            code.Store(_slots.Upcoming[channel], upcoming[channel]);
            code.StoreIf(isFired, _slots.Threshold[channel], upcoming[channel]);
        }
    }

    /// <summary>Each channel's upcoming threshold, with a new one for the channel that the last advance fired.</summary>
    private Value[] Refill(CodeBuilder code)
    {
        Value[] wasFired = Array.ConvertAll(_slots.Drawn, slot => code.Load(slot) >= 1);
        Value[] streams = [.. wasFired.Zip(_slots.Stream, (mask, slot) => mask & code.Load(slot))];
        (Value stream, Value wait) = Hashing.NextWait(Value.InPairs(streams, Op.Or));
        Value[] upcoming = new Value[_channels.Length];
        for (int channel = 0; channel < upcoming.Length; channel++)
        {
            code.StoreIf(wasFired[channel], _slots.Stream[channel], stream);
            upcoming[channel] = wasFired[channel].Select(wait, code.Load(_slots.Upcoming[channel]));
        }

        return upcoming;
    }

    /// <summary>A mask: set while the member is within its limits. Many tries between two events mean that it is stiff.</summary>
    private Value CountWork(Value running, Value hasFired)
    {
        CodeBuilder code = running.Code;
        Value events = code.Load(_slots.Events) + (hasFired & code.Constant(1));
        code.Store(_slots.Events, events);
        if (!_arm.Model.VariesBetweenEvents)
        {
            return events <= Limits.Events;
        }

        Value tries = !hasFired & (code.Load(_slots.Tries) + 1);
        Value extra = code.Load(_slots.ExtraSteps) + (running & tries >= FreeTries & code.Constant(1));
        code.Store(_slots.Tries, tries);
        code.Store(_slots.ExtraSteps, extra);
        return events <= Limits.Events & extra <= _arm.Solver.MaxSteps;
    }

    private Value[] Slope(Value time, Value[] state)
    {
        Value[] rates = _equations.Rates(time, state);
        IReadOnlyList<Flow> flows = _arm.Model.Flows;
        Value?[] ofAmounts = [.. rates.Select((rate, flow) => Channels.IsCounted(flows[flow]) ? null : (Value?)rate)];
        return [.. _equations.Gains(time, state, ofAmounts), .. _channels.Select(RateOf)];

        Value RateOf(Channel channel)
        {
            Value rate = channel.IsBackward ? -rates[channel.Flow] : rates[channel.Flow];
            rate = channel.MayReverse ? rate.With(Op.Max, 0) : rate;
            return channel.From is null
                ? rate
                : (state[_equations.StateOf(channel.From)] >= 1).Select(rate, time.Code.Constant(0));
        }
    }

    /// <summary>Every variable, with the drawn events added.</summary>
    private Value[] AfterEvents(CodeBuilder code)
    {
        Value[] state = _stepped.LoadState(code);
        Value[] drawn = Array.ConvertAll(_ofChannels, channels => channels.Load(code, _slots.Drawn));
        OfState gainsOf = _stepped.ByRange(Gains, _stepped.Variables[.._states]);
        Value[] gains = gainsOf(code.Load(_slots.EventDay), [.. state[.._states], .. drawn]);
        for (int i = 0; i < _states; i++)
        {
            state[i] = gains[i].AsConstant == 0
                ? state[i]
                : state[i] + gains[i];
        }

        return state;

        // The drawn events stand where the hazards would.
        Value[] Gains(Value time, Value[] cells)
        {
            var moved = new Value?[_arm.Model.Flows.Count];
            foreach ((int index, Channel channel) in _channels.Index())
            {
                Value events = cells[_equations.StateSlots.Length + index];
                moved[channel.Flow] = channel.IsBackward ? moved[channel.Flow]!.Value - events : events;
            }

            return _equations.Gains(time, cells, moved);
        }
    }

    /// <summary>
    /// The channel whose hazard reaches its threshold first at some rates. A wait is negative if it has passed it.
    /// </summary>
    private NextEvent Next(Value[] state, Value[] rates)
    {
        CodeBuilder code = state[0].Code;
        var waits = new NextEvent[rates.Length];
        for (int i = 0; i < waits.Length; i++)
        {
            Value wait = (code.Load(_slots.Threshold[i]) - state[_states + i]) / rates[i];
            Value never = code.Constant(double.PositiveInfinity);
            waits[i] = new NextEvent((rates[i] <= 0).Select(never, wait), code.Constant(i + 1));
        }

        return NextEvent.First(waits);
    }

    private Advance Steady(Value time, Value[] state, Value[] slope, NextEvent next)
    {
        CodeBuilder code = time.Code;
        Value stop = code.Load(_slots.Stop);
        Value fires = next.Wait < stop - time;
        Value length = fires.Select(next.Wait.With(Op.QuickMax, 0), stop - time);
        var hazards = state.Zip(slope, (hazard, rate) => hazard.PlusProduct(length, rate));
        Value[] end = [.. state[.._states], .. hazards.Skip(_states)];
        Value isFinite = Value.Sum(slope[_states..].Prepend(time)).IsFinite();
        Value arrival = fires.Select((time + length).With(Op.QuickMin, stop), stop);
        return new Advance(end, arrival, fires & next.Number, isFinite, isFinite);
    }

    /// <summary>Aims at the next event as the rates stand, and tries again if their change brings it clearly sooner.</summary>
    private Advance Varying(Value time, Value[] state, Value[] slope, NextEvent next, bool findsEvents)
    {
        CodeBuilder code = time.Code;
        Value allowed = code.Load(_slots.Length);
        Value wanted = allowed.With(Op.QuickMin, next.Wait.With(Op.QuickMax, 0));
        (StepStart start, _) = StepLengths.FitBefore(code.Load(_slots.Stop), time, state, wanted, stretch: 1);
        start = start with { Slope = slope };
        StepEnd end = ExplicitMethod.BogackiShampine.Write(_stepped, start);
        Value length = start.Length;

        IEnumerable<Value> meanRates = slope.Zip(end.Slope, (first, last) => 0.5 * (first + last))
            .Skip(_states);
        NextEvent nextFromEnd = findsEvents ? Next(end.State, [.. meanRates]) : next;
        Value shortest = Shortest * time.Apply(Op.Abs).With(Op.QuickMax, 1);
        Value resolution = (EventShare * length).With(Op.QuickMin, EventResolution) + shortest;
        Value hasOvershot = nextFromEnd.Wait < -resolution & length > shortest;
        Value error = Error(start, end);
        Value isKept = error <= 1 & !hasOvershot;

        Value beforeEvent = hasOvershot.Select((length + nextFromEnd.Wait).With(Op.QuickMax, 0.25 * length), length);
        StoreNextLength(error, length, beforeEvent, isKept);

        Value isSound = (error <= 1 | length > shortest) & (!isKept | StaysAboveZero(state, end.State));
        Value[] lifted = [.. end.State.Select((value, i) => IsAmount(i, slope) ? value.With(Op.QuickMax, 0) : value)];
        return new Advance(lifted, start.EndTime, nextFromEnd.Wait <= resolution & nextFromEnd.Number, isKept & isSound, isSound);
    }

    /// <summary>A step that is tried again is at most the longest retry. An error of NaN gives the least factor.</summary>
    private void StoreNextLength(Value error, Value length, Value longestRetry, Value isKept)
    {
        const double Safety = 0.85;
        const double GreatestFactor = 5;
        const double LeastFactor = 0.2;
        CodeBuilder code = error.Code;
        Value allowed = code.Load(_slots.Length);
        Value factor = StepLengths.InverseRoot(error, degree: 3, Safety, places: 6).With(Op.QuickMin, GreatestFactor);
        Value byError = (error <= 100).Select(factor, code.Constant(LeastFactor)) * length;
        Value retry = longestRetry.With(Op.QuickMin, byError);
        Value longer = (length < allowed).Select(byError.With(Op.QuickMax, allowed), byError);
        code.StoreIf(code.Load(_slots.Running), _slots.Length, isKept.Select(longer, retry));
    }

    private bool IsAmount(int variable, Value[] slope) => variable < _stepped.Compartments && slope[variable].AsConstant != 0;

    /// <summary>The worst error in units of its tolerance, or NaN. A hazard's is a share of an event.</summary>
    private Value Error(StepStart start, StepEnd end)
    {
        double tolerance = Looser * _arm.Solver.Rtol;
        List<Value> shares = [start.Time.Code.Constant(0)];
        for (int i = 0; i < end.State.Length; i++)
        {
            bool isHazard = i >= _states;
            if (isHazard || IsAmount(i, start.Slope))
            {
                Value size = isHazard
                    ? (end.State[i] - start.State[i]) + 1
                    : start.State[i].With(Op.QuickMax, end.State[i]);
                Value allowed = (tolerance * size.Apply(Op.Abs)) + _arm.Solver.Atol;
                shares.Add(end.Error![i].Apply(Op.Abs) / allowed);
            }
        }

        return Value.Greatest([.. shares]) + (0 * Value.Sum(shares));
    }

    private Value StaysAboveZero(Value[] before, Value[] after)
    {
        IEnumerable<int> amounts = Enumerable.Range(0, _stepped.Compartments)
            .Where(i => after[i] != before[i]);
        double floor = -Looser * _arm.Solver.Atol;
        IEnumerable<Value> masks = amounts.Select(i => after[i].PlusProduct(1e-3, before[i]) >= floor);
        return Value.All(masks.Append(before[0].Code.True));
    }

    private void Store(int[] slots, Value[] values)
    {
        foreach ((CellRange channels, Value value) in _ofChannels.Zip(values))
        {
            channels.Store(slots, value);
        }
    }

    /// <summary>A step that was tried, with the number of the channel that it fires, and masks for how it went.</summary>
    private sealed record Advance(Value[] State, Value EndTime, Value Fired, Value IsKept, Value IsSound);

    /// <summary>The days until an event, and one more than its channel.</summary>
    private readonly record struct NextEvent(Value Wait, Value Number)
    {
        public static NextEvent None(CodeBuilder code) => new(code.Constant(double.PositiveInfinity), code.Constant(0));

        // In pairs, so that the chain to wait for is short.
        public static NextEvent First(ReadOnlySpan<NextEvent> events)
        {
            if (events is [var only])
            {
                return only;
            }

            NextEvent early = First(events[..(events.Length / 2)]);
            NextEvent late = First(events[(events.Length / 2)..]);
            Value isLateFirst = late.Wait < early.Wait;
            return new NextEvent(isLateFirst.Select(late.Wait, early.Wait), isLateFirst.Select(late.Number, early.Number));
        }
    }
}
