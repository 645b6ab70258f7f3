namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Finds when a test or a whole number in time next changes. It bisects with interval arithmetic, so no window is too short to
/// be seen.
/// </summary>
internal sealed class BreakpointFinder(Breakpoint breakpoint)
{
    private const int MostProbes = 20_000;
    private const int MostRemembered = 4_096;

    private readonly IntervalInterpreter _value = new(breakpoint.Value, Model.TimeSlot);
    private readonly int[] _inputSlots = InputsOf(breakpoint.Value);
    private readonly Dictionary<(double Day, double Horizon), (double, double)> _answers = [];
    private double[] _inputs = [];
    private int _probes;

    public Breakpoint Breakpoint => breakpoint;

    /// <summary>
    /// What its slot holds just after a day, and when that ends: infinity for not before the horizon, NaN if it cannot be told.
    /// </summary>
    public (double Held, double Until) After(ReadOnlySpan<double> slots, double day, double horizon)
    {
        Recall(slots);
        if (!_answers.TryGetValue((day, horizon), out (double, double) answer))
        {
            double from = TimeResolution.JustAfter(day);
            double value = _value.SteadyValue(slots, from, from) ?? 0;
            double held = breakpoint.IsWholeNumber ? value : ScalarInterpreter.Mask(value != 0);
            _probes = 0;
            answer = (held, FirstChange(slots, value, from, Math.Max(from, horizon)));
            _answers[(day, horizon)] = answer;
        }

        return answer;
    }

    private static int[] InputsOf(Routine routine) => [.. routine.SlotsReadBy(Op.LoadFixed)];

    // Most tests hold no draw, so one member's answers serve them all.
    private void Recall(ReadOnlySpan<double> slots)
    {
        bool same = _inputs.Length == _inputSlots.Length && _answers.Count < MostRemembered;
        Array.Resize(ref _inputs, _inputSlots.Length);
        for (int input = 0; input < _inputSlots.Length; input++)
        {
            same &= _inputs[input] == slots[_inputSlots[input]];
            _inputs[input] = slots[_inputSlots[input]];
        }

        if (!same)
        {
            _answers.Clear();
        }
    }

    private double FirstChange(ReadOnlySpan<double> slots, double value, double from, double to)
    {
        if (_value.SteadyValue(slots, from, to) is { } throughout)
        {
            return throughout.Equals(value) ? double.PositiveInfinity : from;
        }

        if (to - from <= TimeResolution.At(to) / 2)
        {
            return value.Equals(_value.SteadyValue(slots, to, to)) ? double.PositiveInfinity : to;
        }

        if (++_probes > MostProbes)
        {
            return double.NaN;
        }

        double middle = (from + to) / 2;
        double early = FirstChange(slots, value, from, middle);
        return double.IsPositiveInfinity(early) ? FirstChange(slots, value, middle, to) : early;
    }
}
