using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using ZikaCluster.Engine.Analysis;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>One measure's coefficient for each input, and what is doubtful in them.</summary>
internal sealed record Correlations(SensitivityIndex[] Indices, Finding[] Warnings);

/// <summary>
/// Partial rank correlation coefficients (Marino et al. 2008), with intervals by Fisher's transformation. They come from the
/// regression of the outcome's ranks on the inputs', which still works when the fit is perfect.
/// </summary>
internal sealed class RankCorrelations
{
    private const double Rounding = 1e-10;

    // Past one for each input, so that an interval has some degrees of freedom.
    private const int SpareMembers = 4;

    // Past this variance inflation, the other inputs explain four fifths of one.
    private const double Collinear = 5;
    private const double MuchUnexplained = 0.2;
    private const int MostInputsPaired = 30;

    private readonly string[] _names;
    private readonly double[][] _ranks;
    private readonly double[] _outcome;
    private readonly Matrix<double> _inverse;
    private readonly Vector<double> _slopes;
    private readonly double _unexplained;

    private RankCorrelations(string[] names, double[][] inputs, double[] outcome)
    {
        _names = names;
        _ranks = Array.ConvertAll(inputs, StandardRanks);
        _outcome = StandardRanks(outcome);
        Matrix<double> all = Correlation.PearsonMatrix([.. _ranks, _outcome]);
        _inverse = all.SubMatrix(0, names.Length, 0, names.Length).Inverse();
        Vector<double> withOutcome = all.Column(names.Length, 0, names.Length);
        _slopes = _inverse * withOutcome;
        double unexplained = 1 - (withOutcome * _slopes);
        _unexplained = unexplained > Rounding ? unexplained : 0;
    }

    public static Correlations Of(MemberTable members, RankedInputs inputs, string name, int measure, double resolution)
    {
        int[] whole = Vectors.Indices(members.Count, member => double.IsFinite(members.Measure(member, measure)));
        double[] outcome = Array.ConvertAll(whole, member => members.Measure(member, measure));
        double[][] columns = [.. inputs.Columns.Select(column => Pick(column, whole))];
        int[] varying = Vectors.Indices(columns.Length, input => Varies(columns[input]));

        int fewest = columns.Length + SpareMembers;
        bool isConstant = IsConstant(outcome, resolution);
        int omitted = members.Count - whole.Length;
        List<Finding> warnings = [.. SensitivityWarnings.Of(name, whole.Length, omitted, fewest, isConstant)];
        double[] values = [.. columns.Select(_ => double.NaN)];
        bool hasIndices = whole.Length >= fewest && !isConstant;
        if (hasIndices && varying.Length > 0)
        {
            var regression = new RankCorrelations(Pick(inputs.Labels, varying), Pick(columns, varying), outcome);
            for (int i = 0; i < varying.Length; i++)
            {
                values[varying[i]] = regression.Partial(i);
            }

            warnings.AddRange(regression.Doubts(name));
        }

        int[] undefined = Vectors.Indices(values.Length, input => double.IsNaN(values[input]));
        if (hasIndices && undefined.Length > 0)
        {
            warnings.Add(Findings.PrccUndefined(name, Pick(inputs.Labels, undefined)));
        }

        double margin = Distribution.Z95 / Math.Sqrt(whole.Length - 2 - varying.Length);
        return new Correlations([.. inputs.Labels.Zip(values, IndexOf)], [.. warnings]);

        SensitivityIndex IndexOf(string input, double value)
        {
            double fisher = Math.Atanh(value);
            double low = Math.Tanh(fisher - margin);
            double high = Math.Tanh(fisher + margin);
            return new SensitivityIndex(name, input, "prcc", [value, low, high]);
        }
    }

    private static T[] Pick<T>(IReadOnlyList<T> items, int[] indices) =>
        Array.ConvertAll(indices, index => items[index]);

    private static bool Varies(double[] values) => values.Distinct().Skip(1).Any();

    private static bool IsConstant(double[] values, double resolution)
    {
        if (values.Length == 0)
        {
            return true;
        }

        double range = values.Max() - values.Min();
        return !(range > resolution * Math.Abs(values.Average()));
    }

    private static double[] StandardRanks(double[] values)
    {
        double[] ranks = ArrayStatistics.RanksInplace([.. values], RankDefinition.Average);
        (double mean, double deviation) = ArrayStatistics.MeanStandardDeviation(ranks);
        return Array.ConvertAll(ranks, rank => (rank - mean) / deviation);
    }

    private double Partial(int input)
    {
        double inflation = _inverse[input, input];
        double square = (_slopes[input] * _slopes[input]) + (_unexplained * inflation);
        bool isDefined = inflation is > 0 and < 1 / Rounding && square > Rounding;
        return isDefined ? Math.Clamp(_slopes[input] / Math.Sqrt(square), -1, 1) : double.NaN;
    }

    private IEnumerable<Finding> Doubts(string measure)
    {
        int[] defined = Vectors.Indices(_names.Length, input => !double.IsNaN(Partial(input)));

        // With few members, independent inputs explain some of each other by chance.
        double freedom = (_outcome.Length - _names.Length - 3.0) / _outcome.Length;
        int[] collinear = Array.FindAll(defined, input => _inverse[input, input] * freedom * freedom > Collinear);
        if (collinear.Length > 0)
        {
            yield return Findings.PrccCollinear(Pick(_names, collinear));
        }

        double[] residuals = Residuals();
        int[] turning = [.. defined.Except(collinear).Where(input => Turns(input, residuals))];
        if (turning.Length > 0)
        {
            yield return Findings.PrccNotMonotonic(measure, Pick(_names, turning));
        }
    }

    // Judged on the partial residuals: the outcome less what the other inputs explain.
    private bool Turns(int input, double[] residuals)
    {
        double[] ranks = _ranks[input];
        double[] partial = new double[residuals.Length];
        for (int member = 0; member < partial.Length; member++)
        {
            partial[member] = residuals[member] + (_slopes[input] * ranks[member]);
        }

        if (Monotonicity.Turns(ranks, partial))
        {
            return true;
        }

        bool mayInteract = _unexplained > MuchUnexplained && _names.Length <= MostInputsPaired;
        return mayInteract && _ranks.Any(other => other != ranks && Monotonicity.TurnsWith(ranks, other, partial));
    }

    private double[] Residuals()
    {
        double[] residuals = [.. _outcome];
        foreach ((double[] ranks, double slope) in _ranks.Zip(_slopes))
        {
            for (int member = 0; member < residuals.Length; member++)
            {
                residuals[member] -= slope * ranks[member];
            }
        }

        return residuals;
    }
}
