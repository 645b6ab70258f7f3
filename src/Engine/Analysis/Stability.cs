using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// A rest point. <c>IgnoredZeros</c> of its eigenvalues are the doing of conserved totals or of a line of rest points;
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

    // Past this degree the coefficients span more decades than the criterion's differences can bear.
    private const int HighestDegree = 30;

    public static Equilibrium Of(Dynamics dynamics, EquilibriumFinder points, double[] state)
    {
        Matrix<double> jacobian = dynamics.Jacobian(JustInside(dynamics, state));
        if (!jacobian.Enumerate().All(entry => Math.Abs(entry) < 1e30) || DenseLinearAlgebra.Eigenvalues(jacobian) is not { } found)
        {
            return new Equilibrium(state, dynamics.IsEndemic(state), false, [], 0, null, [], null);
        }

        // Where every eigenvalue is zero but for rounding, the rates at the start say what counts as small.
        double tiny =
            Zero
            * double.MaxNumber(
                found.Max(value => value.Magnitude),
                dynamics.Jacobian(dynamics.Initial).Diagonal().AbsoluteMaximum() / 1e4
            );
        int lines = points.LineDirections(state),
            ignored = Math.Min(found.Length, points.Conserved.Count + lines);
        Complex[] deciding =
        [
            .. found
                .OrderBy(value => value.Magnitude)
                .Skip(ignored)
                .Select(value => new Complex(
                    Math.Abs(value.Real) <= tiny ? 0 : value.Real,
                    Math.Abs(value.Imaginary) <= tiny ? 0 : value.Imaginary
                )),
        ];
        Complex[] all =
        [
            .. deciding
                .Concat(new Complex[ignored])
                .OrderByDescending(value => value.Real)
                .ThenByDescending(value => value.Imaginary),
        ];
        bool? isStable =
            deciding.Any(value => value.Real > 0) ? false
            : deciding.Any(value => value.Real == 0) ? null
            : true;
        return new Equilibrium(
            state,
            dynamics.IsEndemic(state),
            lines > 0,
            all,
            ignored,
            isStable,
            DenseLinearAlgebra.Polynomial(all),
            isStable is null || deciding.Length > HighestDegree ? null : RouthHurwitz(DenseLinearAlgebra.Polynomial(deciding))
        );
    }

    /// <summary>With a trace of infection, so that a rate such as if(I > 0, …) shows its slope.</summary>
    public static double[] JustInside(Dynamics dynamics, double[] state) =>
        [.. state.Select((value, i) => value + (dynamics.IsInfected(i) ? 1e-150 : 0))];

    /// <summary>True if the first column of Routh's table is positive throughout. The highest power comes first.</summary>
    public static bool RouthHurwitz(double[] polynomial)
    {
        double[] upper = [.. polynomial.Where((_, i) => i % 2 == 0)],
            lower = [.. polynomial.Where((_, i) => i % 2 == 1)];
        while (lower.Length > 0 && lower[0] > 0)
        {
            (upper, lower) = (
                lower,
                [.. upper.Skip(1).Select((entry, i) => entry - (upper[0] / lower[0] * lower.ElementAtOrDefault(i + 1)))]
            );
        }

        return lower.Length == 0;
    }
}
