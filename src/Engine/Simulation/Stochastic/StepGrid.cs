using System.Runtime.CompilerServices;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Where a stochastic member's steps end: at the multiples of their length, so that two arms fall in step again after a timed
/// change has cut one short.
/// </summary>
internal readonly struct StepGrid
{
    private readonly double _length;
    private readonly bool _stopsEachDay;

    public StepGrid(CompiledChance compiled)
    {
        Model model = compiled.Arm.Model;
        bool needsStops = compiled.IsInSteps || model.VariesBetweenEvents || model.Triggers.Length > 0;
        bool isExact = compiled.Settings.Method == StochasticMethod.Exact;
        _length = isExact ? (needsStops ? 1 : double.PositiveInfinity) : compiled.Settings.Step;

        // A filter's rows are daily, and its past must come out the same whatever the scenario's are.
        _stopsEachDay = compiled.Settings.FollowsFilter;
    }

    /// <summary>Of days that differ only by rounding, a row's counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StopAfter(double day, double nextRow, double breakpoint)
    {
        if (double.IsPositiveInfinity(_length))
        {
            return breakpoint;
        }

        double rounding = TimeResolution.Rounding(day + _length);
        double stop = (Math.Floor((day + rounding) / _length) + 1) * _length;
        stop = _stopsEachDay ? Math.Min(stop, Math.Floor(day + rounding) + 1) : stop;
        stop = nextRow <= stop + rounding ? nextRow : stop;
        return breakpoint < stop - rounding ? breakpoint : stop;
    }
}
