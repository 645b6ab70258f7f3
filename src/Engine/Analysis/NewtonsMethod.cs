using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>A damped Newton's method for an equilibrium with the initial state's conserved totals.</summary>
internal sealed class NewtonsMethod(Dynamics dynamics, double[] scales, IReadOnlyList<double[]> conserved)
{
    private const int MostIterations = 80;
    private const double Converged = 1e-11;
    private const double TotalTolerance = 1e-9;

    // As shares of a compartment's scale.
    private const double Negligible = 1e-13;
    private const double Vanished = 1e-18;
    private const double Boundless = 1e12;

    /// <summary>
    /// In logarithms, the equations are each compartment's rate per head. That keeps it positive, makes its size no matter,
    /// and hides the disease-free root, so the method finds endemic points from far away.
    /// </summary>
    public double[]? Solve(double[] start, int[] moving, bool inLogarithms)
    {
        double[] state = [.. start];
        for (int iteration = 0; iteration < MostIterations && moving.Length > 0; iteration++)
        {
            double[] units = inLogarithms ? [.. state] : [.. state.Zip(scales, Math.Max)];
            (Matrix<double> matrix, double[] right) = Linearise(state, moving, units, inLogarithms);
            if (!Vectors.AreFinite(right) || !Vectors.AreFinite(matrix.Enumerate()))
            {
                return null;
            }

            double[] move = DenseLinearAlgebra.Solve(matrix, right);
            double size = Vectors.LargestSize(move);
            double damping = Math.Min(1, (inLogarithms ? 2 : 1) / size);
            bool isLost = false;
            foreach ((int i, double part) in moving.Zip(move))
            {
                if (inLogarithms)
                {
                    state[i] *= Math.Exp(damping * part);
                    isLost |= state[i] < Vanished * scales[i];
                }
                else
                {
                    double next = state[i] + (damping * part * units[i]);
                    state[i] = next < Negligible * scales[i] ? 0 : next;
                }

                isLost |= !(state[i] < Boundless * scales[i]);
            }

            if (size < Converged)
            {
                return state;
            }

            if (isLost)
            {
                return null;
            }
        }

        return inLogarithms ? state : null;
    }

    public bool KeepsTotals(double[] state) => conserved.All(weights => Math.Abs(Excess(weights, state)) < TotalTolerance);

    /// <summary>An equation for each moving compartment, then one for each conserved total.</summary>
    public (Matrix<double> Matrix, double[] Right) Linearise(double[] state, int[] moving, double[] units, bool perCapita)
    {
        Matrix<double> jacobian = dynamics.Jacobian(state);
        double[] change = dynamics.Change(state);
        List<double[]> rows = [];
        List<double> right = [];
        foreach ((int place, int i) in moving.Index())
        {
            double[] row = Array.ConvertAll(moving, j => jacobian[i, j] * units[j]);
            row[place] -= perCapita ? change[i] : 0;

            // A largest entry of 1 makes slow and fast compartments count alike.
            double size = Vectors.Unit(row);
            rows.Add(Vectors.Divided(row, size));
            right.Add(-change[i] / size);
        }

        foreach (double[] weights in conserved)
        {
            double Slope(int j) => weights[j] * units[j] / scales[j];
            rows.Add(Array.ConvertAll(moving, Slope));
            right.Add(-Excess(weights, state));
        }

        return (Matrix<double>.Build.DenseOfRowArrays(rows), [.. right]);
    }

    private double Excess(double[] weights, double[] state)
    {
        double excess = 0;
        for (int i = 0; i < state.Length; i++)
        {
            excess += weights[i] * (state[i] - dynamics.Initial[i]) / scales[i];
        }

        return excess;
    }
}
