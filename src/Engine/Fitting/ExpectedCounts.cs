using ZikaCluster.Engine.Draws;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Solvers;
using ZikaCluster.Models.Fitting;

namespace ZikaCluster.Engine.Fitting;

/// <summary>One thread's way from points to the counts that the model expects at them.</summary>
internal sealed class ExpectedCounts(CompiledArm compiled, Fit fit, IEnumerable<Observation> periods) : IDraws
{
    private readonly Batch _batch = new(compiled);
    private readonly (int First, int Count)[] _rows = [.. periods.Select(fit.RowsOf)];
    private Particles? _points;

    public CompiledArm Compiled => compiled;

    /// <summary>Integrates the next batch of the points. The members stay valid until the next run.</summary>
    public ReadOnlySpan<Member> Run(Particles points, int first, CancellationToken cancellation)
    {
        _points = points;
        return _batch.Run(first, Math.Min(Batch.Size, points.Count - first), cancellation, this);
    }

    /// <summary>Fills in a member's mean for each period, undefined from a failure on, and returns its dispersion.</summary>
    public double Read(Member member, Span<double> means)
    {
        ReadOnlySpan<double> daily = _batch.Output(member, 0);
        for (int period = 0; period < _rows.Length; period++)
        {
            means[period] =
                _rows[period].First + _rows[period].Count - 1 >= member.Stoppage?.Day ? double.NaN
                : _rows[period] is (var row, 1) ? daily[row]
                : Columns.Total(daily.Slice(_rows[period].First, _rows[period].Count));
        }

        return compiled.Arm.Model.Dispersion is { } dispersion ? member.Slots[dispersion.Slot] : double.PositiveInfinity;
    }

    public Stoppage? Draw(int member, Span<double> slots)
    {
        _points!.WriteLevels(member, compiled.Arm.Model, slots);
        return compiled.Sampler.Derive(slots);
    }
}
