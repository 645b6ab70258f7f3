using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Models.Uncertainty;

/// <summary>
/// Quantiles of the beta and gamma distributions, by Newton's method on MathNet's distribution functions. MathNet's own
/// inverses have an absolute tolerance, which loses the tiny values that small shapes give. The unknown here is a
/// logarithm (a logit for beta), on which both distributions are log-concave, so the iteration cannot diverge.
/// </summary>
internal static class ShapeQuantiles
{
    private const double Tiny = 1e-10;
    private const int MostSteps = 100;
    private const double Tolerance = 1e-9;

    public static double Gamma(double shape, double level)
    {
        double logNorm = SpecialFunctions.GammaLn(shape);
        double nearZero = (Math.Log(level * shape) + logNorm) / shape;
        if (nearZero < -40)
        {
            return Math.Exp(nearZero);
        }

        // Wilson and Hilferty (1931) give the start.
        double z = Normal.InvCDF(0, 1, level);
        double root = 1 - (1 / (9 * shape)) + (z / (3 * Math.Sqrt(shape)));
        double y = root > 0 ? Math.Max(nearZero, Math.Log(shape * root * root * root)) : nearZero;
        double change = 1;
        for (int step = 0; step < MostSteps && Math.Abs(change) > Tolerance; step++)
        {
            double x = Math.Exp(y);
            double logDensity = (shape * y) - x - logNorm;
            change = NewtonChange(GammaCumulative(shape, x), logDensity, level);
            y -= change;
        }

        return Math.Exp(y);
    }

    /// <summary>MathNet returns 0 for a tiny x, where the first terms of the series are exact enough.</summary>
    public static double GammaCumulative(double shape, double x)
    {
        if (x >= Tiny)
        {
            return SpecialFunctions.GammaLowerRegularized(shape, x);
        }

        double logLeading = (shape * Math.Log(x)) - SpecialFunctions.GammaLn(shape + 1);
        double correction = 1 - (shape * x / (shape + 1));
        return Math.Exp(logLeading) * correction;
    }

    public static double Beta(double a, double b, double level)
    {
        bool isInLowerHalf = level <= SpecialFunctions.BetaRegularized(a, b, 0.5);
        return isInLowerHalf ? LowerBeta(a, b, level) : 1 - LowerBeta(b, a, 1 - level);
    }

    private static double LowerBeta(double a, double b, double level)
    {
        double logNorm = SpecialFunctions.BetaLn(a, b);
        double nearZero = (Math.Log(level * a) + logNorm) / a;
        if (nearZero < -60)
        {
            return Math.Exp(nearZero);
        }

        // The logit is nearly normal when both shapes are large.
        double spread = Math.Sqrt((1 / a) + (1 / b));
        double normal = Math.Log(a / b) + (Normal.InvCDF(0, 1, level) * spread);
        double y = Math.Min(0, a < 1 || b < 1 ? nearZero : Math.Max(nearZero, normal));
        double change = 1;
        for (int step = 0; step < MostSteps && Math.Abs(change) > Tolerance; step++)
        {
            double x = SpecialFunctions.Logistic(y);
            double logDensity = (a * y) + ((a + b) * Math.Log(1 - x)) - logNorm;
            change = NewtonChange(SpecialFunctions.BetaRegularized(a, b, x), logDensity, level);
            y -= change;
        }

        return SpecialFunctions.Logistic(y);
    }

    private static double NewtonChange(double cumulative, double logDensity, double level)
    {
        if (!(cumulative > 0))
        {
            return -0.5;
        }

        double density = Math.Max(Math.Exp(logDensity), 1e-300);
        return Math.Clamp(Math.Log(cumulative / level) * cumulative / density, -3, 3);
    }
}
