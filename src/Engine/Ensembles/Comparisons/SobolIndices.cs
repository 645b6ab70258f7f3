namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// First-order indices as in Saltelli et al. (2010), and total ones as in Jansen (1999), for one measure. Each is a ratio
/// of two means, so its interval comes from the delta method and needs only running sums.
/// </summary>
internal sealed class SobolIndices(string[] parameters, string name, int measure, double mean, double resolution)
{
    private const double Z = 1.959963984540054;
    private const int FewestMembers = 8;

    // For each index: the sums of its term, the term squared, and the term times the member's share of the variance.
    private readonly (double Sum, double Squares, double Products)[] _terms = new (double, double, double)[2 * parameters.Length];
    private (double Sum, double Squares) _variance;
    private (double Min, double Max) _range = (double.PositiveInfinity, double.NegativeInfinity);
    private long _count;
    private long _broken;

    private bool IsConstant => !(_range.Max - _range.Min > resolution * Math.Abs(mean));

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

            if (!Array.TrueForAll(values, double.IsFinite))
            {
                _broken++;
                continue;
            }

            double a = values[0],
                b = values[1],
                spread = ((a * a) + (b * b)) / 2;
            (_count, _variance) = (_count + 1, (_variance.Sum + spread, _variance.Squares + (spread * spread)));
            _range = (Math.Min(_range.Min, Math.Min(a, b)), Math.Max(_range.Max, Math.Max(a, b)));
            for (int index = 0; index < _terms.Length; index++)
            {
                double change = values[2 + (index / 2)] - a,
                    term = index % 2 == 0 ? b * change : change * change / 2;
                _terms[index] = (
                    _terms[index].Sum + term,
                    _terms[index].Squares + (term * term),
                    _terms[index].Products + (term * spread)
                );
            }
        }
    }

    public IEnumerable<SensitivityIndex> Finish() =>
        _terms.Select(
            (term, index) =>
            {
                double value = IsConstant || _count < FewestMembers ? double.NaN : term.Sum / _variance.Sum;
                double margin =
                    Z
                    * Math.Sqrt(Math.Max(0, term.Squares - (2 * value * term.Products) + (value * value * _variance.Squares)))
                    / _variance.Sum;
                return new SensitivityIndex(
                    name,
                    parameters[index / 2],
                    index % 2 == 0 ? "first" : "total",
                    [value, value - margin, value + margin]
                );
            }
        );

    public IEnumerable<string> Warnings() => SensitivityWarnings.Of(name, _count, _broken, FewestMembers, IsConstant);
}

internal static class SensitivityWarnings
{
    public static IEnumerable<string> Of(string measure, long used, long broken, int fewest, bool isConstant)
    {
        string quoted = Wording.Quote(measure);
        if (used < fewest)
        {
            yield return $"{quoted} has no sensitivity indices: they need at least {fewest} members with a value, and there are {used}";
        }
        else if (isConstant)
        {
            yield return $"{quoted} has no sensitivity indices: it is the same in every member, to within the solver's tolerance";
        }
        else if (broken > 0)
        {
            yield return $"the sensitivity of {quoted} leaves out {Wording.Count(broken)} of {Wording.Count(used + broken)} "
                + $"members that failed "
                + "or have no value, so it describes only the inputs that the others cover";
        }
    }
}
