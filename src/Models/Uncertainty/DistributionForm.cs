namespace ZikaCluster.Models.Uncertainty;

/// <summary>What a distribution's arguments stand for.</summary>
internal enum Parameterisation
{
    Usual,
    Median,
    MeanAndSd,

    /// <summary>The ends of the central 95 % interval.</summary>
    Interval,
}

/// <summary>A way to write a distribution: the names of its arguments, and the rule that they must keep.</summary>
internal sealed record DistributionForm(DistributionKind Kind, Parameterisation By, string[] Arguments, string Rule)
{
    // The width of a normal distribution's central 95 %, in standard deviations.
    private const double IntervalWidth = 2 * Distribution.Z95;

    /// <summary>A kind's usual form comes before its others.</summary>
    public static IReadOnlyList<DistributionForm> All { get; } =
    [
        Usual(DistributionKind.Uniform, ["low", "high"], "low ≤ high"),
        Usual(DistributionKind.Loguniform, ["low", "high"], "0 < low ≤ high"),
        Usual(DistributionKind.Normal, ["mean", "sd"], "sd ≥ 0"),
        Usual(DistributionKind.Lognormal, ["meanlog", "sdlog"], "sdlog ≥ 0"),
        Usual(DistributionKind.Triangular, ["low", "mode", "high"], "low ≤ mode ≤ high"),
        Usual(DistributionKind.Beta, ["a", "b"], "a and b from 0.001 to 1e6"),
        Usual(DistributionKind.Gamma, ["shape", "scale"], "a shape from 0.001 to 1e6 and a scale above 0"),
        Usual(DistributionKind.Exponential, ["mean"], "mean > 0"),
        Usual(DistributionKind.Weibull, ["shape", "scale"], "a shape of at least 0.01 and a scale above 0"),
        new(DistributionKind.Normal, Parameterisation.Interval, ["low", "high"], "low ≤ high"),
        new(DistributionKind.Lognormal, Parameterisation.Interval, ["low", "high"], "0 < low ≤ high"),
        new(DistributionKind.Lognormal, Parameterisation.Median, ["median", "sdlog"], "median > 0 and sdlog ≥ 0"),
        new(DistributionKind.Gamma, Parameterisation.MeanAndSd, ["mean", "sd"], "mean > 0 and sd from 0.001 to 31 times that"),
        new(
            DistributionKind.Beta,
            Parameterisation.MeanAndSd,
            ["mean", "sd"],
            "0 < mean < 1 and sd from 0.001 to 0.99 times √(mean × (1 − mean))"
        ),
    ];

    public string Name => Keywords.Of(Kind);

    /// <summary>The first two arguments of the usual form. NaN stands for arguments that name no distribution.</summary>
    public (double A, double B) ToUsual(double first, double second) =>
        (By, Kind) switch
        {
            (Parameterisation.Usual, _) => (first, second),
            (Parameterisation.Median, _) => (Math.Log(first), second),
            (Parameterisation.Interval, DistributionKind.Normal) => NormalBetween(first, second),
            (Parameterisation.Interval, _) => NormalBetween(Math.Log(first), Math.Log(second)),
            (_, DistributionKind.Gamma) => GammaWith(mean: first, Variance(second)),
            _ => BetaWith(mean: first, Variance(second)),
        };

    private static DistributionForm Usual(DistributionKind kind, string[] arguments, string rule) =>
        new(kind, Parameterisation.Usual, arguments, rule);

    private static double Variance(double sd) => sd > 0 ? sd * sd : double.NaN;

    private static (double Mean, double Sd) NormalBetween(double low, double high) =>
        ((low + high) / 2, (high - low) / IntervalWidth);

    private static (double Shape, double Scale) GammaWith(double mean, double variance) =>
        (mean * mean / variance, variance / mean);

    private static (double A, double B) BetaWith(double mean, double variance)
    {
        double sum = (mean * (1 - mean) / variance) - 1;
        return (mean * sum, (1 - mean) * sum);
    }
}
