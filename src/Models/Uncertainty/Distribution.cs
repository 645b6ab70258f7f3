using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Models.Uncertainty;

internal enum DistributionKind
{
    Uniform,
    Loguniform,
    Normal,
    Lognormal,
    Triangular,
    Beta,
    Gamma,
}

/// <summary>A distribution with its arguments in the order written, cut to the range from Low to High.</summary>
internal readonly record struct Distribution(DistributionKind Kind, double A, double B, double C, double Low, double High)
{
    public static string[] ArgumentsOf(DistributionKind kind) =>
        kind switch
        {
            DistributionKind.Normal => ["mean", "sd"],
            DistributionKind.Lognormal => ["meanlog", "sdlog"],
            DistributionKind.Triangular => ["low", "mode", "high"],
            DistributionKind.Beta => ["a", "b"],
            DistributionKind.Gamma => ["shape", "scale"],
            _ => ["low", "high"],
        };

    /// <summary>The values that the distribution can take before it is cut.</summary>
    public (double Low, double High) Support =>
        Kind switch
        {
            DistributionKind.Normal => B == 0 ? (A, A) : (double.NegativeInfinity, double.PositiveInfinity),
            DistributionKind.Lognormal when B == 0 => (Math.Exp(A), Math.Exp(A)),
            DistributionKind.Lognormal or DistributionKind.Gamma => (0, double.PositiveInfinity),
            DistributionKind.Triangular => (A, C),
            DistributionKind.Beta => (0, 1),
            _ => (A, B),
        };

    /// <summary>The rule that the arguments break, if any.</summary>
    public string? BrokenRule =>
        Kind switch
        {
            _ when !double.IsFinite(A + B + C) => "finite arguments",
            DistributionKind.Uniform when A > B => "low ≤ high",
            DistributionKind.Loguniform when A <= 0 || A > B => "0 < low ≤ high",
            DistributionKind.Normal when B < 0 => "sd ≥ 0",
            DistributionKind.Lognormal when B < 0 => "sdlog ≥ 0",
            DistributionKind.Triangular when A > B || B > C => "low ≤ mode ≤ high",
            DistributionKind.Beta when !(IsShape(A) && IsShape(B)) => "a and b from 0.001 to 1e6",
            DistributionKind.Gamma when !IsShape(A) || B <= 0 => "a shape from 0.001 to 1e6 and a scale above 0",
            _ => null,
        };

    /// <summary>The share of the distribution that the cut keeps.</summary>
    public double KeptShare =>
        Support is var (low, high) && low == high ? (Low <= low && low <= High ? 1 : 0)
        : IsCutToUpperTail ? Mirrored.KeptShare
        : Cumulative(High) - Cumulative(Low);

    // Levels near 1 have no digits left, so an upper tail is worked out as its mirror image.
    private bool IsCutToUpperTail => Kind == DistributionKind.Normal && Low > A;

    private Distribution Mirrored => this with { A = -A, Low = -High, High = -Low };

    /// <summary>The value below which a share <paramref name="level"/> lies; NaN if there is no such distribution.</summary>
    public double Quantile(double level)
    {
        if (BrokenRule is not null || !(Low <= High))
        {
            return double.NaN;
        }

        (double low, double high) = Support;
        if (low == high)
        {
            return KeptShare > 0 ? low : double.NaN;
        }

        if (Low <= low && High >= high)
        {
            return Math.Clamp(UncutQuantile(level), low, high);
        }

        if (IsCutToUpperTail)
        {
            return -Mirrored.Quantile(1 - level);
        }

        double below = Cumulative(Low),
            kept = Cumulative(High) - below;
        return kept > 0
            ? Math.Clamp(UncutQuantile(Math.Min(below + (level * kept), Math.BitDecrement(1.0))), Low, High)
            : double.NaN;
    }

    // MathNet's incomplete beta and gamma functions lose accuracy outside this range.
    private static bool IsShape(double value) => value is >= 1e-3 and <= 1e6;

    private double UncutQuantile(double level) =>
        Kind switch
        {
            DistributionKind.Uniform => A + (level * (B - A)),
            DistributionKind.Loguniform => A * Math.Exp(level * Math.Log(B / A)),
            DistributionKind.Normal => Normal.InvCDF(A, B, level),
            DistributionKind.Lognormal => Math.Exp(Normal.InvCDF(A, B, level)),
            DistributionKind.Triangular => Triangular.InvCDF(A, C, B, level),
            DistributionKind.Beta => ShapeQuantiles.Beta(A, B, level),
            _ => B * ShapeQuantiles.Gamma(A, level),
        };

    private double Cumulative(double x) =>
        Kind switch
        {
            _ when x <= Support.Low => 0,
            _ when x >= Support.High => 1,
            DistributionKind.Uniform => (x - A) / (B - A),
            DistributionKind.Loguniform => Math.Log(x / A) / Math.Log(B / A),
            DistributionKind.Normal => Normal.CDF(A, B, x),
            DistributionKind.Lognormal => Normal.CDF(A, B, Math.Log(x)),
            DistributionKind.Triangular => Triangular.CDF(A, C, B, x),
            DistributionKind.Beta => SpecialFunctions.BetaRegularized(A, B, x),
            _ => ShapeQuantiles.GammaCumulative(A, x / B),
        };
}
