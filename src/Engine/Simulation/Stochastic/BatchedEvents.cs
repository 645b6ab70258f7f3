using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Takes a step's events in batches, by binomial tau-leaping, for the lanes of one bundle. Each head
/// leaves by a channel with the chance hazard / heads, which keeps the mean length of a stay whatever the step. A compartment's
/// exits are drawn in turn from those who are left.
/// </summary>
internal sealed unsafe class BatchedEvents
{
    // Under the hybrid method, exits are taken one by one if there are fewer heads or expected events than these.
    private const double FewestHeads = 100;
    private const double FewestEvents = 3;

    private const double MostLeaving = 0.5;
    private const double MostCounted = 1L << 52;

    private readonly StochasticMethod _method;
    private readonly bool _isSteady;
    private readonly Exits[] _exits;
    private readonly Channel[] _channels;
    private readonly ChanceSlots _slots;
    private readonly double* _frame;
    private readonly int _lanes;
    private readonly CountSampler _sampler;

    // Those that have exits still to draw.
    private readonly Leaving[] _leaving;

    public BatchedEvents(CompiledChance compiled, double* frame)
    {
        _method = compiled.Settings.Method;
        _isSteady = !compiled.Arm.Model.VariesBetweenEvents;
        _exits = compiled.Channels.Exits;
        _channels = compiled.Channels.All;
        _slots = compiled.Slots;
        _frame = frame;
        _lanes = compiled.Lanes;
        _sampler = new CountSampler(_exits.Length * _lanes);
        _leaving = new Leaving[_exits.Length * _lanes];
    }

    /// <summary>
    /// Chooses which exits are batched in the step to come, and splits a step that is too long for any of those.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Plan(ChanceLane[] lanes)
    {
        foreach (ChanceLane lane in lanes)
        {
            if (lane.IsUnderWay)
            {
                Plan(lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ChanceLane[] lanes)
    {
        int count = 0;
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            count = lanes[lane].IsUnderWay ? Gather(lanes[lane], _frame + lane, count) : count;
        }

        for (int turn = 0; count > 0; turn++)
        {
            int left = 0;
            for (int i = 0; i < count; i++)
            {
                if (DrawExit(ref _leaving[i], turn))
                {
                    _leaving[left++] = _leaving[i];
                }
            }

            _sampler.Finish();
            count = left;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Plan(ChanceLane lane)
    {
        LaneSlots frame = lane.Frame;
        double length = frame[_slots.Stop] - lane.Day;
        double longest = length;
        double allRates = 0;
        foreach (Exits exits in _exits)
        {
            double rate = 0;
            foreach (int channel in exits.Channels)
            {
                rate += frame[_slots.FirstRate + channel];
            }

            allRates += rate;
            double heads = exits.SourceSlot < 0 ? double.PositiveInfinity : frame[exits.SourceSlot];
            bool isBatched = _method == StochasticMethod.Steps;
            if (_method == StochasticMethod.Hybrid)
            {
                isBatched = heads >= FewestHeads && rate * length >= FewestEvents;
                Choose(frame, exits, isBatched);
            }

            if (isBatched && rate * longest > MostLeaving * heads && double.IsFinite(rate))
            {
                longest = MostLeaving * heads / rate;
            }
        }

        if (longest < length)
        {
            lane.Split(Math.Ceiling(length / longest));
        }
        else if (allRates == 0 && _isSteady)
        {
            lane.Rest();
        }
    }

    // All of a compartment's exits go one way, or their shares would be biased.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Choose(LaneSlots frame, Exits exits, bool isBatched)
    {
        if (isBatched == IsBatched(frame, exits))
        {
            return;
        }

        foreach (int channel in exits.Channels)
        {
            ref double threshold = ref frame[_slots.Threshold[channel]];
            ref double suspended = ref frame[_slots.Suspended[channel]];
            ref double hazard = ref frame[_slots.Hazard[channel]];
            (suspended, threshold) = isBatched ? (threshold - hazard, double.PositiveInfinity) : (0, suspended);
            hazard = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBatched(LaneSlots frame, Exits exits) =>
        frame[_slots.FirstThreshold + exits.Channels[0]] == double.PositiveInfinity;

    /// <summary>
    /// Lists the lane's batched compartments that anyone may leave. Where infection has died out there are none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Gather(ChanceLane lane, double* slots, int count)
    {
        LaneSlots frame = lane.Frame;
        frame[_slots.EventDay] = 0.5 * (lane.StepStart + lane.Day);
        ulong key = lane.KeyOf(lane.StepStart);
        foreach (Exits exits in _exits)
        {
            double hazard = 0;
            foreach (int channel in exits.Channels)
            {
                hazard += frame[_slots.FirstHazard + channel];
            }

            if (hazard == 0 || !IsBatched(frame, exits))
            {
                continue;
            }

            double heads = exits.SourceSlot < 0 ? double.PositiveInfinity : frame[exits.SourceSlot];
            if (hazard > MostCounted || heads is > MostCounted and < double.PositiveInfinity)
            {
                lane.Fail(Findings.TooManyToCount((exits.Source ?? _channels[exits.Channels[0]].To)!.Name));
                break;
            }

            _leaving[count++] = new Leaving(exits.Channels, slots, key, heads, room: Math.Max(heads, hazard));
        }

        return count;
    }

    /// <summary>Asks for one exit's draw. Returns whether there are more exits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool DrawExit(ref Leaving leaving, int turn)
    {
        int channel = leaving.Channels[turn];
        double* drawn = leaving.Slots + (_slots.FirstDrawn * _lanes);
        ref double hazard = ref leaving.Slots[(_slots.FirstHazard + channel) * _lanes];
        leaving.Heads -= turn > 0 ? drawn[leaving.Channels[turn - 1] * _lanes] : 0;
        if (hazard > 0)
        {
            double level = Hashing.Level(Hashing.Join(leaving.Key, _channels[channel].Key));
            if (leaving.Heads == double.PositiveInfinity)
            {
                _sampler.AddPoisson(hazard, level, drawn + (channel * _lanes));
            }
            else
            {
                _sampler.AddBinomial(leaving.Heads, hazard / Math.Max(hazard, leaving.Room), level, drawn + (channel * _lanes));
            }
        }

        leaving.Room -= hazard;
        hazard = 0;
        return turn + 1 < leaving.Channels.Length;
    }

    /// <summary>A compartment in one lane. Its room is its heads, less the hazards of the exits that have been drawn.</summary>
    private struct Leaving(int[] channels, double* slots, ulong key, double heads, double room)
    {
        public readonly int[] Channels = channels;
        public readonly double* Slots = slots;
        public readonly ulong Key = key;
        public double Heads = heads;
        public double Room = room;
    }
}
