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

    public static double Gamma(double shape, double level)
    {
        double logNorm = SpecialFunctions.GammaLn(shape);
        double nearZero = (Math.Log(level * shape) + logNorm) / shape;
        if (nearZero < -40)
        {
            return Math.Exp(nearZero);
        }

        // Wilson and Hilferty (1931) give the start.
        double root = 1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, level) / (3 * Math.Sqrt(shape)));
        double y = root > 0 ? Math.Max(nearZero, Math.Log(shape * root * root * root)) : nearZero;
        for (double change = 1, steps = 0; Math.Abs(change) > 1e-9 && steps < 100; y -= change, steps++)
        {
            double x = Math.Exp(y);
            change = NewtonChange(GammaCumulative(shape, x), (shape * y) - x - logNorm, level);
        }

        return Math.Exp(y);
    }

    /// <summary>MathNet returns 0 for a tiny x, where the first terms of the series are exact enough.</summary>
    public static double GammaCumulative(double shape, double x) =>
        x < Tiny
            ? Math.Exp((shape * Math.Log(x)) - SpecialFunctions.GammaLn(shape + 1)) * (1 - (shape * x / (shape + 1)))
            : SpecialFunctions.GammaLowerRegularized(shape, x);

    public static double Beta(double a, double b, double level) =>
        level <= SpecialFunctions.BetaRegularized(a, b, 0.5) ? LowerBeta(a, b, level) : 1 - LowerBeta(b, a, 1 - level);

    private static double LowerBeta(double a, double b, double level)
    {
        double logNorm = SpecialFunctions.BetaLn(a, b);
        double nearZero = (Math.Log(level * a) + logNorm) / a;
        if (nearZero < -60)
        {
            return Math.Exp(nearZero);
        }

        double normal = Math.Log(a / b) + (Normal.InvCDF(0, 1, level) * Math.Sqrt((1 / a) + (1 / b)));
        double y = Math.Min(0, a < 1 || b < 1 ? nearZero : Math.Max(nearZero, normal));
        for (double change = 1, steps = 0; Math.Abs(change) > 1e-9 && steps < 100; y -= change, steps++)
        {
            double x = SpecialFunctions.Logistic(y);
            change = NewtonChange(
                SpecialFunctions.BetaRegularized(a, b, x),
                (a * y) + ((a + b) * Math.Log(1 - x)) - logNorm,
                level
            );
        }

        return SpecialFunctions.Logistic(y);
    }

    private static double NewtonChange(double cumulative, double logDensity, double level) =>
        cumulative > 0
            ? Math.Clamp(Math.Log(cumulative / level) * cumulative / Math.Max(Math.Exp(logDensity), 1e-300), -3, 3)
            : -0.5;
}
