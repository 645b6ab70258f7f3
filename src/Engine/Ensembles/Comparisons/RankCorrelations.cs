using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Partial rank correlation coefficients (Marino et al. 2008), with intervals by Fisher's transformation. They come from the
/// regression of the outcome's ranks on the inputs', which still works when the fit is perfect.
/// </summary>
internal sealed class RankCorrelations
{
    private const double Z = 1.959963984540054;
    private const double Rounding = 1e-10;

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

    public static (SensitivityIndex[] Indices, string[] Warnings) Of(
        MemberTable members,
        RankedInputs inputs,
        string name,
        int measure,
        double resolution
    )
    {
        int[] whole = [.. Enumerable.Range(0, members.Count).Where(member => double.IsFinite(members.Measure(member, measure)))];
        double[] outcome = Array.ConvertAll(whole, member => members.Measure(member, measure));
        double[][] columns = [.. inputs.Columns.Select(column => Array.ConvertAll(whole, member => column[member]))];
        int[] varying = [.. Enumerable.Range(0, columns.Length).Where(i => columns[i].Distinct().Skip(1).Any())];

        int fewest = columns.Length + 4;
        bool isConstant = whole.Length == 0 || !(outcome.Max() - outcome.Min() > resolution * Math.Abs(outcome.Average()));
        List<string> warnings = [.. SensitivityWarnings.Of(name, whole.Length, members.Count - whole.Length, fewest, isConstant)];
        double[] values = [.. columns.Select(_ => double.NaN)];
        bool hasIndices = whole.Length >= fewest && !isConstant;
        if (hasIndices && varying.Length > 0)
        {
            string[] names = Array.ConvertAll(varying, i => inputs.Names[i]);
            var regression = new RankCorrelations(names, Array.ConvertAll(varying, i => columns[i]), outcome);
            for (int i = 0; i < varying.Length; i++)
            {
                values[varying[i]] = regression.Partial(i);
            }

            warnings.AddRange(regression.Doubts(name));
        }

        string[] undefined = [.. inputs.Names.Where((_, i) => double.IsNaN(values[i]))];
        if (hasIndices && undefined.Length > 0)
        {
            warnings.Add(
                $"{Wording.Quote(name)} has no PRCC for {Wording.List(undefined)}: it does not vary, or the others decide everything"
            );
        }

        double margin = Z / Math.Sqrt(whole.Length - 2 - varying.Length);
        return ([.. inputs.Names.Zip(values, IndexOf)], [.. warnings]);

        SensitivityIndex IndexOf(string input, double r) =>
            new(name, input, "prcc", [r, Math.Tanh(Math.Atanh(r) - margin), Math.Tanh(Math.Atanh(r) + margin)]);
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

    private IEnumerable<string> Doubts(string measure)
    {
        int[] defined = [.. Enumerable.Range(0, _names.Length).Where(input => !double.IsNaN(Partial(input)))];

        // With few members, independent inputs explain some of each other by chance.
        double freedom = (_outcome.Length - _names.Length - 3.0) / _outcome.Length;
        int[] collinear = [.. defined.Where(input => _inverse[input, input] * freedom * freedom > Collinear)];
        if (collinear.Length > 0)
        {
            yield return $"{NamesOf(collinear)} move together, so PRCC credits none of them with what they share, and they can "
                + "seem not to matter; draw them independently, or use 'sensitivity: sobol'";
        }

        double[] residuals = Residuals();
        int[] turning = [.. defined.Except(collinear).Where(input => Turns(input, residuals))];
        if (turning.Length > 0)
        {
            yield return $"{Wording.Quote(measure)} both rises and falls with {NamesOf(turning)}, so PRCC understates how much "
                + "that matters; use 'sensitivity: sobol'";
        }
    }

    private bool Turns(int input, double[] residuals)
    {
        double[] ranks = _ranks[input];
        double[] partial = [.. residuals.Select((residual, member) => residual + (_slopes[input] * ranks[member]))];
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

    private string NamesOf(int[] inputs) => Wording.List(inputs.Select(input => _names[input]));
}
