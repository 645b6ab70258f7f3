using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Whether the counts look like ones that the fitted model would report, judged by where each falls among its predictions.
/// </summary>
internal sealed class PosteriorPredictiveCheck
{
    private const double Rare = 0.001;
    private const double TellingCorrelation = 0.5;
    private const double DamningCorrelation = 0.75;
    private const string Cannot = "the model cannot follow the data";

    private readonly int _rows;
    private readonly int _outside;
    private readonly int _telling;
    private readonly double _lean;

    /// <summary>Each count comes with the shares of its predictions that are below it, and that are not above it.</summary>
    public PosteriorPredictiveCheck(IReadOnlyList<(double Below, double AtMost)> shares)
    {
        double[] scores =
        [
            .. shares.Select(share => Normal.InvCDF(0, 1, Math.Clamp((share.Below + share.AtMost) / 2, Rare, 1 - Rare))),
        ];
        _rows = shares.Count;
        _outside = shares.Count(share => share.Below > 0.975 || share.AtMost < 0.025);
        _lean = scores.Sum() / Math.Sqrt(_rows);

        // Rows on which the model is sure of 0 have no residual, and would all look alike.
        double[] telling = [.. scores.Where((_, row) => shares[row].AtMost - shares[row].Below < 0.9)];
        _telling = telling.Length;
        ResidualCorrelation =
            telling.Length > 3 && Correlation.Pearson(telling[..^1], telling[1..]) is var found && double.IsFinite(found)
                ? found
                : 0;
    }

    /// <summary>The share of the counts that lie within their 95 % limits.</summary>
    public double Coverage => 1 - ((double)_outside / _rows);

    /// <summary>Between each row's residual and the next's.</summary>
    public double ResidualCorrelation { get; }

    /// <summary>Null if nothing is amiss.</summary>
    public string? Complaint =>
        _outside > 1 && 1 - Binomial.CDF(0.05, _rows, _outside - 1) < Rare
            ? $"{Cannot}: {_outside} of {_rows} counts lie outside its 95 % limits"
        : Math.Abs(_lean) > 4 ? $"{Cannot}: the counts lie mostly {(_lean > 0 ? "above" : "below")} it"
        : ResidualCorrelation > Math.Max(TellingCorrelation, 2.5 / Math.Sqrt(_telling))
            ? $"{(ResidualCorrelation > DamningCorrelation ? Cannot : "the model follows the data only roughly")}: the "
                + $"counts stay above or below it for long stretches (their residuals' correlation is "
                + $"{Wording.Number(Math.Round(ResidualCorrelation, 2))})"
        : null;
}
