using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Sampling;

/// <summary>
/// The inverse of the normal distribution function for a vector of levels, by Acklam's (2003) rational functions.
/// </summary>
internal static class NormalScores
{
    /// <summary>As a share of the score.</summary>
    public const double Error = 1.2e-9;

    private const double TailStart = 0.02425;

    private static ReadOnlySpan<double> MiddleNumerator =>
        [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.3577518672690, -30.66479806614716, 2.506628277459239];

    private static ReadOnlySpan<double> MiddleDenominator =>
        [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1];

    private static ReadOnlySpan<double> TailNumerator =>
        [
            -0.007784894002430293,
            -0.3223964580411365,
            -2.400758277161838,
            -2.549732539343734,
            4.374664141464968,
            2.938163982698783
        ];

    private static ReadOnlySpan<double> TailDenominator =>
        [0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(Vector<double> levels)
    {
        Vector<double> centred = levels - Vector.Create(0.5);
        Vector<double> square = centred * centred;
        Vector<double> scores = centred * Polynomial(square, MiddleNumerator) / Polynomial(square, MiddleDenominator);
        Vector<double> nearer = Vector.MinNative(levels, Vector<double>.One - levels);
        Vector<long> isInTail = Vector.LessThan(nearer, Vector.Create(TailStart));
        if (isInTail == Vector<long>.Zero)
        {
            return scores;
        }

        Vector<double> depth = Vector.SquareRoot(-2 * Vector.Log(nearer));
        Vector<double> inTail = Polynomial(depth, TailNumerator) / Polynomial(depth, TailDenominator);
        return Vector.ConditionalSelect(isInTail, Vector.CopySign(inTail, centred), scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Polynomial(Vector<double> x, ReadOnlySpan<double> coefficients)
    {
        Vector<double> sum = Vector.Create(coefficients[0]);
        for (int i = 1; i < coefficients.Length; i++)
        {
            sum = Vector.MultiplyAddEstimate(sum, x, Vector.Create(coefficients[i]));
        }

        return sum;
    }
}
