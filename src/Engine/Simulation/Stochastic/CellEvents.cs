using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Takes one step's single events in a model with loops, where working out every rate after each would cost too much. An event
/// renews only the rates that it reaches (Gibson and Bruck 2000). Time and amounts are taken at the middle of the step.
/// </summary>
internal sealed unsafe class CellEvents(CompiledChance compiled, double* frame)
{
    private readonly Model _model = compiled.Arm.Model;
    private readonly Channel[] _channels = compiled.Channels.All;
    private readonly Dependents _dependents = compiled.Dependents!;
    private readonly double[] _atStart = new double[compiled.Arm.Model.Compartments.Length];
    private readonly Clock[] _clocks = new Clock[compiled.Channels.All.Length];
    private readonly long[] _stepOfValue = new long[compiled.Arm.Model.Symbols.Count];
    private readonly PriorityQueue<int, double> _due = new();
    private readonly List<int> _reached = [];
    private double[] _values = [];
    private double _length;
    private long _step;

    private Span<double> Compartments => new(frame + _model.Compartments[0].Slot, _atStart.Length);

    private double* Thresholds => frame + compiled.Slots.FirstThreshold;

    public void NoteStart() => Compartments.CopyTo(_atStart);

    /// <summary>The lane has reached its stop, so each hazard is that of the whole step with the counts as they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ChanceLane lane)
    {
        _length = lane.Day - lane.StepStart;
        if (!lane.IsUnderWay || _length <= 0)
        {
            return;
        }

        StartClocks();
        if (_due.Count > 0)
        {
            TakeValues(lane);
        }

        while (_due.TryDequeue(out int channel, out double time) && lane.IsUnderWay)
        {
            if (_clocks[channel].Due == time)
            {
                Fire(lane, channel, time);
            }
        }

        double* thresholds = Thresholds;
        for (int channel = 0; channel < _clocks.Length; channel++)
        {
            thresholds[channel] -= _clocks[channel].Rate * (_length - _clocks[channel].Since);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartClocks()
    {
        _due.Clear();
        double* hazards = frame + compiled.Slots.FirstHazard;
        double* thresholds = Thresholds;
        double perDay = 1 / _length;
        for (int channel = 0; channel < _clocks.Length; channel++)
        {
            double hazard = thresholds[channel] == double.PositiveInfinity ? 0 : hazards[channel];
            hazards[channel] -= hazard;
            _clocks[channel] = new Clock(hazard * perDay, Since: 0, Due: double.PositiveInfinity);
            if (hazard > thresholds[channel])
            {
                Set(channel, hazard * perDay, time: 0);
            }
        }
    }

    private void TakeValues(ChanceLane lane)
    {
        _step++;
        _values = lane.Values;
        _values[Model.TimeSlot] = 0.5 * (lane.StepStart + lane.Day);
        Span<double> atEnd = Compartments;
        Span<double> values = _values.AsSpan(_model.Compartments[0].Slot);
        for (int i = 0; i < atEnd.Length; i++)
        {
            values[i] = 0.5 * (_atStart[i] + atEnd[i]);
        }
    }

    private void Fire(ChanceLane lane, int channel, double time)
    {
        frame[compiled.Slots.FirstDrawn + channel]++;
        lane.Renew(channel);
        _clocks[channel] = _clocks[channel] with { Since = time };
        _reached.Clear();
        _reached.Add(channel);
        Change(_channels[channel].From, -1);
        Change(_channels[channel].To, 1);
        foreach (int other in _reached)
        {
            if (Thresholds[other] != double.PositiveInfinity)
            {
                Thresholds[other] -= _clocks[other].Rate * (time - _clocks[other].Since);
                Set(other, RateOf(lane, other), time);
            }
        }
    }

    private void Change(Symbol? compartment, double heads)
    {
        if (compartment is not null)
        {
            _values[compartment.Slot] += heads;
            Reach(compartment.Slot);
        }
    }

    private void Reach(int slot)
    {
        _reached.AddRange(_dependents.Channels[slot]);
        foreach (int name in _dependents.Names[slot])
        {
            _stepOfValue[name] = 0;
            Reach(name);
        }
    }

    private void Set(int channel, double rate, double time)
    {
        double due = rate > 0 ? time + (Math.Max(0, Thresholds[channel]) / rate) : double.PositiveInfinity;
        _clocks[channel] = new Clock(rate, time, due);
        if (due < _length)
        {
            _due.Enqueue(channel, due);
        }
    }

    private double RateOf(ChanceLane lane, int index)
    {
        Channel channel = _channels[index];
        if (channel.From is not null && _values[channel.From.Slot] < 1)
        {
            return 0;
        }

        Renew(_dependents.InputsOfRates[index]);
        Flow flow = _model.Flows[channel.Flow];
        double rate = flow.Rate.Evaluate(_values);
        if (!double.IsFinite(rate) && lane.IsUnderWay)
        {
            lane.Fail(Findings.RateBecomesUndefined(flow.Name));
        }

        return Math.Max(0, channel.IsBackward ? -rate : rate);
    }

    private void Renew(int[] names)
    {
        foreach (int name in names)
        {
            if (_stepOfValue[name] != _step)
            {
                Renew(_dependents.Inputs[name]);
                _values[name] = _model.Symbols[name].Definition.Evaluate(_values);
                _stepOfValue[name] = _step;
            }
        }
    }

    /// <summary>A channel's rate, since when its threshold has not been lowered by it, and when its next event is due.</summary>
    private readonly record struct Clock(double Rate, double Since, double Due);
}
