using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// An equilibrium. <c>IgnoredZeros</c> of its eigenvalues are the doing of conserved totals or of a line of equilibria;
/// both verdicts leave those out, and are null where the linear terms cannot decide.
/// </summary>
internal sealed record Equilibrium(
    double[] State,
    bool IsEndemic,
    bool IsOnLine,
    Complex[] Eigenvalues,
    int IgnoredZeros,
    bool? IsStable,
    double[] Polynomial,
    bool? RouthHurwitz
);

/// <summary>Linear stability, by eigenvalues and by the Routh–Hurwitz criterion.</summary>
internal static class Stability
{
    private const double Zero = 1e-10;
    private const double InfiniteSlope = 1e30;

    // Past this degree the coefficients span more decades than the criterion's differences can bear.
    private const int HighestDegree = 30;

    public static Equilibrium Of(Dynamics dynamics, EquilibriumFinder finder, double[] state)
    {
        bool isEndemic = dynamics.IsEndemic(state);
        if (EigenvaluesAt(dynamics, state) is not { } found)
        {
            return new Equilibrium(state, isEndemic, false, [], 0, null, [], null);
        }

        // Where every eigenvalue is zero but for rounding, the rates at the start say what counts as small.
        double rateAtStart = dynamics.Jacobian(dynamics.Initial).Diagonal().AbsoluteMaximum();
        double tiny = Zero * double.MaxNumber(found.Max(value => value.Magnitude), rateAtStart / 1e4);
        int lines = finder.LineDirections(state);
        int ignored = Math.Min(found.Length, finder.Conserved.Count + lines);
        IEnumerable<Complex> largest = found.OrderBy(value => value.Magnitude).Skip(ignored);
        Complex[] deciding = [.. largest.Select(value => WithoutRounding(value, tiny))];
        Complex[] all = DenseLinearAlgebra.LargestFirst([.. deciding, .. new Complex[ignored]]);
        bool? isStable = AllDecay(deciding);
        bool? byRouthHurwitz = null;
        if (isStable is not null && deciding.Length <= HighestDegree)
        {
            byRouthHurwitz = RouthHurwitz(DenseLinearAlgebra.Polynomial(deciding));
        }

        double[] polynomial = DenseLinearAlgebra.Polynomial(all);
        return new Equilibrium(state, isEndemic, lines > 0, all, ignored, isStable, polynomial, byRouthHurwitz);
    }

    /// <summary>True if the first column of Routh's table is positive throughout. The highest power comes first.</summary>
    public static bool RouthHurwitz(double[] polynomial)
    {
        double[] upper = [.. polynomial.Where((_, i) => i % 2 == 0)];
        double[] lower = [.. polynomial.Where((_, i) => i % 2 == 1)];
        while (lower.Length > 0 && lower[0] > 0)
        {
            double ratio = upper[0] / lower[0];
            double[] next = upper[1..];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] -= ratio * lower.ElementAtOrDefault(i + 1);
            }

            (upper, lower) = (lower, next);
        }

        return lower.Length == 0;
    }

    private static Complex[]? EigenvaluesAt(Dynamics dynamics, double[] state)
    {
        if (!dynamics.IsEndemic(state) && dynamics.FlowWithNoSlope(state) is not null)
        {
            return null;
        }

        Matrix<double> jacobian = dynamics.Jacobian(dynamics.WithTrace(state));
        bool isFinite = jacobian.Enumerate().All(entry => Math.Abs(entry) < InfiniteSlope);
        return isFinite ? DenseLinearAlgebra.Eigenvalues(jacobian) : null;
    }

    private static Complex WithoutRounding(Complex value, double tiny)
    {
        double real = Math.Abs(value.Real) <= tiny ? 0 : value.Real;
        double imaginary = Math.Abs(value.Imaginary) <= tiny ? 0 : value.Imaginary;
        return new Complex(real, imaginary);
    }

    private static bool? AllDecay(Complex[] eigenvalues)
    {
        if (eigenvalues.Any(value => value.Real > 0))
        {
            return false;
        }

        return eigenvalues.Any(value => value.Real == 0) ? null : true;
    }
}
