using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// First-order indices as in Saltelli et al. (2010), and total ones as in Jansen (1999), for one measure. Each is a ratio
/// of two means, so its interval comes from the delta method and needs only running sums.
/// </summary>
internal sealed class SobolIndices(string[] parameters, string name, int measure, double mean, double resolution)
{
    private const int FewestMembers = 8;

    private readonly Sums[] _first = new Sums[parameters.Length];
    private readonly Sums[] _total = new Sums[parameters.Length];
    private Sums _variance;
    private double _min = double.PositiveInfinity;
    private double _max = double.NegativeInfinity;
    private long _count;
    private long _omitted;

    private bool IsConstant => !(_max - _min > resolution * Math.Abs(mean));

    /// <summary>Takes the same members of A, of B, and of A with each quantity from B.</summary>
    public void Add(IReadOnlyList<MemberTable> samples)
    {
        double[] values = new double[samples.Count];
        for (int member = 0; member < samples[0].Count; member++)
        {
            for (int sample = 0; sample < values.Length; sample++)
            {
                values[sample] = samples[sample].Measure(member, measure) - mean;
            }

            if (Array.TrueForAll(values, double.IsFinite))
            {
                Add(values[0], values[1], values.AsSpan(2));
            }
            else
            {
                _omitted++;
            }
        }
    }

    public IEnumerable<SensitivityIndex> Finish()
    {
        for (int i = 0; i < parameters.Length; i++)
        {
            yield return new SensitivityIndex(name, parameters[i], "first", Estimate(_first[i]));
            yield return new SensitivityIndex(name, parameters[i], "total", Estimate(_total[i]));
        }
    }

    public IEnumerable<Finding> Warnings() => SensitivityWarnings.Of(name, _count, _omitted, FewestMembers, IsConstant);

    private void Add(double a, double b, ReadOnlySpan<double> mixed)
    {
        double spread = ((a * a) + (b * b)) / 2;
        _count++;
        _variance.Add(spread, spread);
        _min = Math.Min(_min, Math.Min(a, b));
        _max = Math.Max(_max, Math.Max(a, b));
        for (int i = 0; i < parameters.Length; i++)
        {
            double change = mixed[i] - a;
            _first[i].Add(b * change, spread);
            _total[i].Add(change * change / 2, spread);
        }
    }

    private double[] Estimate(Sums term)
    {
        double value = IsConstant || _count < FewestMembers ? double.NaN : term.Sum / _variance.Sum;
        double residualSquares = term.Squares - (2 * value * term.Products) + (value * value * _variance.Squares);
        double margin = Distribution.Z95 * Math.Sqrt(Math.Max(0, residualSquares)) / _variance.Sum;
        return [value, value - margin, value + margin];
    }

    /// <summary>Over members: a term, its square, and its product with the member's share of the variance.</summary>
    private struct Sums
    {
        public double Sum;
        public double Squares;
        public double Products;

        public void Add(double term, double spread)
        {
            Sum += term;
            Squares += term * term;
            Products += term * spread;
        }
    }
}
