using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>
/// Steps the uninfected compartments by the extrapolated linearly implicit Euler method (Deuflhard 1985), which bears stiff
/// rates. Rates are taken in the middle of each substep, and so never on a breakpoint.
/// </summary>
internal sealed class ExtrapolatedEuler(Cycle cycle)
{
    public const int Order = 5;

    private readonly int[] _moving = cycle.Dynamics.Uninfected;

    /// <summary>The state after the step, and the same to one order less.</summary>
    public (double[] Best, double[] Rough) Step(double day, double[] state, double length)
    {
        if (_moving.Length == 0)
        {
            return (state, state);
        }

        Matrix<double> jacobian = Jacobian(day + (length / 2), state);
        var table = new Vector<double>[Order];
        for (int row = 0; row < Order; row++)
        {
            // Aitken and Neville's scheme, in place: each entry is one order better than the one after it.
            table[row] = EulerMove(day, state, length, row + 1, jacobian);
            for (int i = row - 1; i >= 0; i--)
            {
                double weight = (i + 1.0) / (row - i);
                Vector<double> gain = table[i + 1] - table[i];
                table[i] = table[i + 1] + (weight * gain);
            }
        }

        return (Moved(state, table[0]), Moved(state, table[1]));
    }

    public Matrix<double> Jacobian(double day, double[] state)
    {
        cycle.GoTo(day);
        Matrix<double> block = cycle.Dynamics.Jacobian(state).Block(_moving, _moving);

        // An empty compartment may have no slope, and a Jacobian need only be near.
        return block.Map(slope => double.IsFinite(slope) ? slope : 0);
    }

    private Vector<double> EulerMove(double day, double[] state, double length, int substeps, Matrix<double> jacobian)
    {
        double substep = length / substeps;
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(_moving.Length);
        LU<double> system = (identity - (substep * jacobian)).LU();
        Vector<double> move = CreateVector.Dense<double>(_moving.Length);
        for (int done = 0; done < substeps; done++)
        {
            cycle.GoTo(day + ((done + 0.5) * substep));
            double[] change = cycle.Dynamics.Change(Moved(state, move));
            double[] right = Array.ConvertAll(_moving, i => substep * change[i]);
            move += system.Solve(CreateVector.Dense(right));
        }

        return move;
    }

    private double[] Moved(double[] state, Vector<double> move)
    {
        double[] next = [.. state];
        for (int i = 0; i < _moving.Length; i++)
        {
            next[_moving[i]] += move[i];
        }

        return next;
    }
}
