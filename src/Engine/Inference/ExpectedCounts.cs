using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>One thread's way from points to the counts that the model expects at them.</summary>
internal sealed class ExpectedCounts(CompiledArm compiled, Fit fit, IEnumerable<Observation> periods) : IDraws
{
    private readonly Batch _batch = new(compiled);
    private readonly (int First, int Count)[] _rows = [.. periods.Select(fit.RowsOf)];

    private readonly int[] _cells = [.. periods.Select(period => period.Cell)];
    private readonly double[] _shares = [.. periods.Select((_, period) => fit.ShareReported(period))];
    private Particles? _points;

    public CompiledArm Compiled => compiled;

    /// <summary>Integrates the points. Each member is valid only until the next batch.</summary>
    public IEnumerable<Member> Run(Particles points, CancellationToken cancellation)
    {
        _points = points;
        return _batch.RunAll(0, points.Count, cancellation, this);
    }

    /// <summary>Fills in a member's mean for each period, undefined from a failure on, and returns its dispersion.</summary>
    public double Read(Member member, Span<double> means)
    {
        for (int period = 0; period < _rows.Length; period++)
        {
            ReadOnlySpan<double> daily = _batch.Output(member, _cells[period]);
            (int first, int count) = _rows[period];
            double total = count == 1 ? daily[first] : Columns.Total(daily.Slice(first, count));
            bool hasFailed = first + count - 1 >= member.Failure?.Day;
            means[period] = hasFailed ? double.NaN : _shares[period] * total;
        }

        return compiled.Arm.Model.Dispersion is { } dispersion ? member.Slots[dispersion.Slot] : double.PositiveInfinity;
    }

    public Symbol? Draw(int member, Span<double> slots)
    {
        _points!.WriteLevels(member, compiled.Arm.Model, slots);
        return compiled.Sampler.Derive(slots);
    }
}
