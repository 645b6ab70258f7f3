using MemoryPack;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>An uncertain quantity before and after the fit. The bins are of its logarithm if it spans decades.</summary>
internal sealed record Marginal(string Name, bool IsLogarithmic, Histogram Prior, Histogram Posterior);

/// <summary>Whether a fit can be trusted. docs/fitting.md says what each figure means.</summary>
internal sealed record Diagnostics
{
    public required bool Converged { get; init; }

    public required int Particles { get; init; }

    public required int Draws { get; init; }

    public required int Stages { get; init; }

    public required long Evaluations { get; init; }

    public required double Acceptance { get; init; }

    public required double RHat { get; init; }

    public required double EffectiveDraws { get; init; }

    public required double LogEvidence { get; init; }

    public required double Coverage { get; init; }

    public required double ResidualCorrelation { get; init; }

    /// <summary>How many independent histories a filter's draws are worth on day 0. It is 0 for any other fit.</summary>
    public double Ancestors { get; init; }
}

/// <summary>The statistics of what a filter forecast for the usual periods, when it had so many observations.</summary>
[MemoryPackable]
internal sealed partial record PastForecast(int Observations, double[] Predictions);

/// <summary>
/// The statistics of <c>rt</c> in each fitted period and then on the last day, and its chance of being over 1 then.
/// </summary>
internal sealed record RtHistory(double[] Statistics, double ChanceOfGrowth);

/// <summary>A finished fit, but for its draws. It is stored, so it only ever gains members.</summary>
internal sealed record FitResult
{
    private const int SamplePaths = 200;

    public required Diagnostics Diagnostics { get; init; }

    public required IReadOnlyList<Marginal> Marginals { get; init; }

    /// <summary>
    /// The statistics of the count that would be reported in each fitted period, then in each that is forecast.
    /// </summary>
    public required double[] Predictions { get; init; }

    /// <summary>The statistics of R0 on day 0. Null or empty if the model has none, or if the stored fit lacks them.</summary>
    public double[]? R0 { get; init; }

    /// <summary>Counts by sample and period forecast, in which a sample is one course of the outbreak.</summary>
    public double[]? Samples { get; init; }

    /// <summary>Null unless it is a filter's, and the model has a reproduction number.</summary>
    public RtHistory? Rt { get; init; }

    /// <summary>True if a filter has fallen far behind the last counts, so that its forecast is worth nothing.</summary>
    public bool IsLost { get; init; }

    public IReadOnlyList<PastForecast>? PastForecasts { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>One for each warning. Null if release 0.1.0 stored it.</summary>
    public IReadOnlyList<string>? WarningCodes { get; init; }

    /// <summary>The first of some courses that run to the end.</summary>
    public static double[] SamplesOf(IEnumerable<double[]> paths)
    {
        IEnumerable<double[]> whole = paths.Where(path => path.All(double.IsFinite));
        return [.. whole.Take(SamplePaths).SelectMany(path => path)];
    }
}
