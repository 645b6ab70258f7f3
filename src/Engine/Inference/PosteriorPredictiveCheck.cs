using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Inference;

/// <summary>Where a count falls: the shares of its predictions that are below it, and that are not above it.</summary>
internal readonly record struct PredictiveRank(double Below, double AtMost)
{
    public static PredictiveRank Of(double count, double[] predictions)
    {
        double all = Math.Max(1, predictions.Length);
        int below = predictions.Count(prediction => prediction < count);
        int atMost = predictions.Count(prediction => prediction <= count);
        return new PredictiveRank(below / all, atMost / all);
    }
}

/// <summary>
/// Whether the counts look like ones that the fitted model would report, judged by where each falls among its predictions.
/// </summary>
internal sealed class PosteriorPredictiveCheck
{
    private const double Rare = 0.001;
    private const double NominalMissRate = 0.05;
    private const double LowerLimit = 0.025;
    private const double UpperLimit = 0.975;
    private const double TellingCorrelation = 0.5;
    private const double SevereCorrelation = 0.75;

    // In standard errors.
    private const double MostBias = 4;
    private const double MostChanceCorrelation = 2.5;

    // Rows on which the model is this sure of the very count, as of 0, have no residual, and would all look alike.
    private const double Sure = 0.9;
    private const int FewestResiduals = 4;

    private readonly int _rows;
    private readonly int _outside;
    private readonly int _residuals;
    private readonly double _bias;

    public PosteriorPredictiveCheck(IReadOnlyList<PredictiveRank> ranks)
    {
        _rows = ranks.Count;
        _outside = ranks.Count(rank => rank.Below > UpperLimit || rank.AtMost < LowerLimit);
        _bias = ranks.Sum(NormalScore) / Math.Sqrt(_rows);

        IEnumerable<PredictiveRank> unsure = ranks.Where(rank => rank.AtMost - rank.Below < Sure);
        double[] residuals = [.. unsure.Select(NormalScore)];
        _residuals = residuals.Length;
        double correlation = _residuals >= FewestResiduals
            ? Correlation.Pearson(residuals[..^1], residuals[1..])
            : 0;
        ResidualCorrelation = double.IsFinite(correlation) ? correlation : 0;
    }

    /// <summary>The share of the counts that lie within their 95 % limits.</summary>
    public double Coverage => 1 - ((double)_outside / _rows);

    /// <summary>Between each row's residual and the next's.</summary>
    public double ResidualCorrelation { get; }

    /// <summary>Null unless too many counts lie outside their limits, or to one side.</summary>
    public Finding? Misfit(bool isPoisson)
    {
        if (_outside > 1 && 1 - Binomial.CDF(NominalMissRate, _rows, _outside - 1) < Rare)
        {
            return Findings.PoorCoverage(_outside, _rows, isPoisson);
        }

        return Math.Abs(_bias) > MostBias ? Findings.BiasedFit(areCountsAbove: _bias > 0, isPoisson) : null;
    }

    /// <summary>The same, or that they stay to one side for long stretches.</summary>
    public Finding? Warning(bool isPoisson)
    {
        if (Misfit(isPoisson) is { } misfit)
        {
            return misfit;
        }

        double byChance = MostChanceCorrelation / Math.Sqrt(_residuals);
        return ResidualCorrelation > Math.Max(TellingCorrelation, byChance)
            ? Findings.CorrelatedResiduals(ResidualCorrelation, isSevere: ResidualCorrelation > SevereCorrelation, isPoisson)
            : null;
    }

    private static double NormalScore(PredictiveRank rank)
    {
        double middle = (rank.Below + rank.AtMost) / 2;
        return Normal.InvCDF(0, 1, Math.Clamp(middle, Rare, 1 - Rare));
    }
}
