using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Castillo-Chavez and Song's (2004) coefficients at R0 = 1. The right eigenvector's infected entries sum to 1, and the
/// left one's product with it is 1. The bifurcation is forward if A is negative.
/// </summary>
internal sealed record Bifurcation(double A, double B)
{
    private const double RelativeStep = 1e-5;
    private const double NullTolerance = 1e-11;
    private const double ZeroCoefficient = 1e-9;
    private const double Cancellation = 1e-12;
    private const double ResidualTolerance = 1e-5;

    /// <summary>Null, with the reason, where the theorem does not apply.</summary>
    public static (Bifurcation? Result, Finding? Reason) At(Dynamics dynamics, Thresholds thresholds, double critical)
    {
        double step = RelativeStep * (critical == 0 ? 1 : Math.Abs(critical));
        Matrix<double>? above = InfectedBlock(dynamics, thresholds.At(critical + step));
        Matrix<double>? below = InfectedBlock(dynamics, thresholds.At(critical - step));
        ReproductionResult result = thresholds.At(critical);
        if (result is not { IsAtRest: true, DiseaseFree: { } state } || above is null || below is null)
        {
            return (null, Findings.ThresholdNotAtRest());
        }

        int[] infected = dynamics.Infected;
        Matrix<double> jacobian = dynamics.Jacobian(dynamics.WithTrace(state));
        var finder = new EquilibriumFinder(dynamics, state);
        double[] scales = finder.Scales;
        Matrix<double> scaled = jacobian.MapIndexed((i, j, slope) => slope * scales[j] / scales[i]);
        Matrix<double> block = scaled.Block(infected, infected);
        if (Eigenvectors(block, infected, scales) is not var (w, v))
        {
            return (null, Findings.SeveralChainsAtThreshold());
        }

        if (!CompleteDirection(dynamics, finder, jacobian, w))
        {
            return (null, Findings.NoEndemicBranch());
        }

        double a = Vectors.Dot(dynamics.Curvature(dynamics.WithTrace(state), w), v);
        double b = Between(v, above - below, w, infected) / (2 * step);
        double sizeOfA = Math.Abs(a) * infected.Sum(i => w[i] * scales[i]);
        bool isClear = sizeOfA > ZeroCoefficient * block.Diagonal().AbsoluteMaximum();
        return isClear ? (new Bifurcation(a, b), null) : (null, Findings.DegenerateBifurcation());
    }

    private static Matrix<double>? InfectedBlock(Dynamics dynamics, ReproductionResult result)
    {
        if (result.DiseaseFree is not { } rest)
        {
            return null;
        }

        return dynamics.Jacobian(dynamics.WithTrace(rest)).Block(dynamics.Infected, dynamics.Infected);
    }

    /// <summary>The infected entries of the two null vectors, in the model's units. Null unless each is unique.</summary>
    private static (double[] W, double[] V)? Eigenvectors(Matrix<double> block, int[] infected, double[] scales)
    {
        if (NullVectors(block) is not [var right] || NullVectors(block.Transpose()) is not [var left])
        {
            return null;
        }

        double total = Vectors.Dot(right, Array.ConvertAll(infected, i => scales[i]));
        double product = Vectors.Dot(left, right);
        double[] w = new double[scales.Length];
        double[] v = new double[scales.Length];
        foreach ((int k, int i) in infected.Index())
        {
            w[i] = right[k] * scales[i] / total;
            v[i] = left[k] / scales[i] * total / product;
        }

        return (w, v);
    }

    private static List<double[]> NullVectors(Matrix<double> block) =>
        block.RowCount == 1 ? [[1]] : DenseLinearAlgebra.NullSpace(block, NullTolerance);

    /// <summary>v·block·w, over the infected.</summary>
    private static double Between(double[] v, Matrix<double> block, double[] w, int[] infected)
    {
        double sum = 0;
        foreach ((int row, int i) in infected.Index())
        {
            double ofRow = 0;
            foreach ((int column, int j) in infected.Index())
            {
                ofRow += v[i] * w[j] * block[row, column];
            }

            sum += ofRow;
        }

        return sum;
    }

    // The uninfected entries keep their compartments at rest and every conserved total as it is. False if none can.
    private static bool CompleteDirection(Dynamics dynamics, EquilibriumFinder finder, Matrix<double> jacobian, double[] w)
    {
        int[] free = dynamics.Uninfected;
        double[] scales = finder.Scales;
        List<double[]> equations = [.. RestEquations(dynamics, jacobian, scales), .. finder.Conserved];
        List<double[]> rows = equations.ConvertAll(Vectors.Normalised);
        if (free.Length > 0)
        {
            Matrix<double> system = DenseLinearAlgebra.Dense(rows.Count, free.Length, Coefficient);
            double[] solution = DenseLinearAlgebra.Solve(system, rows.ConvertAll(row => -Residual(row)));
            foreach ((int i, double scaled) in free.Zip(solution))
            {
                w[i] = scaled * scales[i];
            }
        }

        double size = dynamics.Infected.Max(i => Math.Abs(w[i]) / scales[i]);
        return rows.All(row => Math.Abs(Residual(row)) <= ResidualTolerance * size);

        double Coefficient(int row, int column) => rows[row][free[column]];

        double Residual(double[] row) =>
            row.Select((entry, j) => entry * w[j] / scales[j]).Sum();
    }

    private static IEnumerable<double[]> RestEquations(Dynamics dynamics, Matrix<double> jacobian, double[] scales)
    {
        // Slopes can cancel exactly at R0 = 1, and scaling their row must not turn the rounding into an equation.
        Matrix<double> usual = dynamics.Jacobian(Vectors.Divided(scales, 3));
        foreach (int i in dynamics.Uninfected)
        {
            double[] row = new double[scales.Length];
            for (int j = 0; j < row.Length; j++)
            {
                bool isRounding = Math.Abs(jacobian[i, j]) < Cancellation * Math.Abs(usual[i, j]);
                row[j] = isRounding ? 0 : jacobian[i, j] * scales[j];
            }

            yield return row;
        }
    }
}
