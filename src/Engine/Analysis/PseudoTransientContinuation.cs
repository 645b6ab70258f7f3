using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Follows the flows to rest with implicit Euler steps that grow without bound (Kelley and Keyes 1998), so rates of days
/// and of decades take a few steps each. The steps keep conserved totals. One that would make a compartment negative is
/// shortened, so a growing population is followed upwards and not mistaken for one that rests at zero.
/// </summary>
internal static class PseudoTransientContinuation
{
    private const int MostSteps = 400;
    private const double LongestStep = 1e10;
    private const double Negligible = 1e-14;
    private const double Boundless = 1e30;
    private const double LastDigits = 1e-7;

    /// <summary>Only the given compartments move. Null if they do not come to rest.</summary>
    public static double[]? ToRest(Dynamics dynamics, double[] start, int[] moving)
    {
        double[] state = start;
        double[] scales = dynamics.ModelDerivatives.Groups.Scales(start);
        double length = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            bool wasAtRest = dynamics.IsAtRest(state);
            if (moving.Length == 0 || (wasAtRest && step == 0))
            {
                return wasAtRest ? state : null;
            }

            double[] next = Step(dynamics, state, moving, length);
            if (!moving.All(i => IsInRange(next[i], scales[i])))
            {
                length /= 3;
                continue;
            }

            foreach (int i in moving)
            {
                bool isVanishing = next[i] < Negligible * scales[i] && next[i] < state[i] / 2;
                next[i] = isVanishing ? 0 : Math.Max(next[i], 0);
            }

            if (wasAtRest)
            {
                // One step past rest takes the last digits.
                bool isSlight = moving.All(i => IsSlightChange(state[i], next[i]));
                return isSlight && dynamics.IsAtRest(next) ? next : state;
            }

            state = next;
            length = Math.Min(length * 8, LongestStep);
        }

        return null;
    }

    private static bool IsInRange(double value, double scale) => value >= -Negligible * scale && value < Boundless * scale;

    private static bool IsSlightChange(double from, double to) => Math.Abs(to - from) <= LastDigits * from;

    // Solves (1 / length − J)·move = change.
    private static double[] Step(Dynamics dynamics, double[] state, int[] moving, double length)
    {
        Matrix<double> jacobian = dynamics.Jacobian(state);
        double[] change = dynamics.Change(state);
        Matrix<double> system = DenseLinearAlgebra.Dense(moving.Length, moving.Length, Coefficient);
        var right = Vector<double>.Build.Dense(moving.Length, i => change[moving[i]]);
        Vector<double> move = system.Solve(right);
        double[] next = [.. state];
        for (int i = 0; i < moving.Length; i++)
        {
            next[moving[i]] += move[i];
        }

        return next;

        double Coefficient(int i, int j) =>
            (i == j ? 1 / length : 0) - jacobian[moving[i], moving[j]];
    }
}
