namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Finds when a test on time next changes. It bisects with interval arithmetic, so no window is too short to be seen.
/// </summary>
internal sealed class BreakpointFinder(Breakpoint edge)
{
    private const int MostProbes = 20_000;
    private const int MostRemembered = 4_096;
    private readonly IntervalInterpreter _test = new(edge.Test, Model.TimeSlot);
    private readonly int[] _inputSlots = [.. edge.Test.Code.Where(step => step.Op == Op.LoadFixed).Select(step => step.Slot)];
    private readonly Dictionary<double, (bool, double)> _answers = [];
    private double[] _inputs = [];
    private int _probes;

    public int? Slot => edge.Slot;

    /// <summary>
    /// The truth just after a day, and when that ends: infinity for not before the last day, NaN if it cannot be told.
    /// </summary>
    public (bool Truth, double Until) After(ReadOnlySpan<double> slots, double day, double lastDay)
    {
        Recall(slots);
        if (!_answers.TryGetValue(day, out (bool, double) answer))
        {
            double from = day + (2 * TimeResolution.At(day));
            bool truth = _test.Truth(slots, from, from) ?? false;
            _probes = 0;
            _answers[day] = answer = (truth, FirstChange(slots, truth, from, Math.Max(from, lastDay)));
        }

        return answer;
    }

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

    private double FirstChange(ReadOnlySpan<double> slots, bool truth, double from, double to)
    {
        bool? throughout = _test.Truth(slots, from, to);
        if (throughout is not null)
        {
            return throughout == truth ? double.PositiveInfinity : from;
        }

        if (to - from <= TimeResolution.At(to) / 2)
        {
            return _test.Truth(slots, to, to) == truth ? double.PositiveInfinity : to;
        }

        if (++_probes > MostProbes)
        {
            return double.NaN;
        }

        double middle = (from + to) / 2,
            early = FirstChange(slots, truth, from, middle);
        return double.IsPositiveInfinity(early) ? FirstChange(slots, truth, middle, to) : early;
    }
}
