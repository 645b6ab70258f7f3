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
    Exponential,
    Weibull,
}

/// <summary>A distribution with the arguments of its usual form, cut to the range from Low to High.</summary>
internal readonly record struct Distribution(DistributionKind Kind, double A, double B, double C, double Low, double High)
{
    /// <summary>The standard normal's quantile at 0.975.</summary>
    public const double Z95 = 1.959963984540054;

    /// <summary>The values that the distribution can take before it is cut.</summary>
    public (double Low, double High) Support =>
        Kind switch
        {
            DistributionKind.Normal => B == 0 ? (A, A) : (double.NegativeInfinity, double.PositiveInfinity),
            DistributionKind.Lognormal when B == 0 => (Math.Exp(A), Math.Exp(A)),
            DistributionKind.Lognormal or DistributionKind.Gamma => (0, double.PositiveInfinity),
            DistributionKind.Exponential or DistributionKind.Weibull => (0, double.PositiveInfinity),
            DistributionKind.Triangular => (A, C),
            DistributionKind.Beta => (0, 1),
            _ => (A, B),
        };

    /// <summary>False if the arguments break the rule of their <see cref="DistributionForm"/>.</summary>
    public bool IsValid =>
        Kind switch
        {
            _ when !double.IsFinite(A + B + C) => false,
            DistributionKind.Uniform => A <= B && double.IsFinite(B - A),
            DistributionKind.Loguniform => A > 0 && A <= B && double.IsFinite(B / A),
            DistributionKind.Normal or DistributionKind.Lognormal => B >= 0,
            DistributionKind.Triangular => A <= B && B <= C,
            DistributionKind.Beta => IsShape(A) && IsShape(B),
            DistributionKind.Gamma => IsShape(A) && B > 0,
            DistributionKind.Exponential => A > 0,
            _ => A >= 0.01 && B > 0,
        };

    /// <summary>The share of the distribution that the cut keeps.</summary>
    public double KeptShare
    {
        get
        {
            (double low, double high) = Support;
            if (low == high)
            {
                return Low <= low && low <= High ? 1 : 0;
            }

            return IsCutToUpperTail ? Mirrored.KeptShare : Cumulative(High) - Cumulative(Low);
        }
    }

    // Levels near 1 have no digits left, so an upper tail is worked out as its mirror image.
    private bool IsCutToUpperTail => Kind == DistributionKind.Normal && Low > A;

    private Distribution Mirrored => this with { A = -A, Low = -High, High = -Low };

    /// <summary>The value below which a share <paramref name="level"/> lies; NaN if there is no such distribution.</summary>
    public double Quantile(double level)
    {
        if (!IsValid || !(Low <= High))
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

        double below = Cumulative(Low);
        double kept = Cumulative(High) - below;
        double uncutLevel = Math.Min(below + (level * kept), Math.BitDecrement(1.0));
        return kept > 0 ? Math.Clamp(UncutQuantile(uncutLevel), Low, High) : double.NaN;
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
            DistributionKind.Gamma => B * ShapeQuantiles.Gamma(A, level),
            DistributionKind.Exponential => -A * Math.Log(1 - level),
            _ => B * Math.Pow(-Math.Log(1 - level), 1 / A),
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
            DistributionKind.Gamma => ShapeQuantiles.GammaCumulative(A, x / B),
            DistributionKind.Exponential => -SpecialFunctions.Expm1(-x / A),
            _ => Weibull.CDF(A, B, x),
        };
}
