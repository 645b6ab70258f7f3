using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Castillo-Chavez and Song's (2004) coefficients at R0 = 1. The right eigenvector's infected entries sum to 1, and the
/// left one's product with it is 1. The bifurcation is forward if A is negative.
/// </summary>
internal sealed record Bifurcation(double A, double B)
{
    /// <summary>Null, with the reason, where the theorem does not apply.</summary>
    public static (Bifurcation? Result, string Reason) At(Dynamics dynamics, Thresholds thresholds, double critical)
    {
        double step = 1e-5 * (critical == 0 ? 1 : Math.Abs(critical));
        Matrix<double>? above = InfectedBlock(critical + step),
            below = InfectedBlock(critical - step);
        ReproductionResult result = thresholds.At(critical);
        if (result is not { IsAtRest: true, DiseaseFree: { } state } || above is null || below is null)
        {
            return (null, "the disease-free state is not a rest point there");
        }

        Matrix<double> jacobian = dynamics.Jacobian(Stability.JustInside(dynamics, state));
        var points = new EquilibriumFinder(dynamics, state);
        double[] scales = points.Scales;
        int[] infected = dynamics.Infected;
        Matrix<double> block = DenseLinearAlgebra.Dense(infected.Length, infected.Length, (i, j) =>
            jacobian[infected[i], infected[j]] * scales[infected[j]] / scales[infected[i]]
        );
        if (NullVectors(block) is not [var right] || NullVectors(block.Transpose()) is not [var left])
        {
            return (null, "more than one chain of transmission reaches R0 = 1 together");
        }

        double total = infected.Select((i, k) => right[k] * scales[i]).Sum();
        double[] w = new double[dynamics.Count],
            v = new double[dynamics.Count];
        foreach ((int k, int i) in infected.Index())
        {
            (w[i], v[i]) = (right[k] * scales[i] / total, left[k] / scales[i] * total / left.Zip(right, (x, y) => x * y).Sum());
        }

        if (!CompleteDirection(dynamics, points, jacobian, w))
        {
            return (null, "no endemic state branches off, since nothing replaces those who are infected");
        }

        double a = dynamics
            .Curvature(Stability.JustInside(dynamics, state), w)
            .Zip(v, (curvature, weight) => curvature * weight)
            .Sum();
        double b =
            infected
                .Index()
                .Sum(row =>
                    infected.Index().Sum(column => v[row.Item] * w[column.Item] * (above - below)[row.Index, column.Index])
                ) / (2 * step);
        return Math.Abs(a) * infected.Sum(i => w[i] * scales[i]) > 1e-9 * block.Diagonal().AbsoluteMaximum()
            ? (new Bifurcation(a, b), "")
            : (null, "its coefficient a is zero");

        Matrix<double>? InfectedBlock(double value) =>
            thresholds.At(value).DiseaseFree is { } rest && dynamics.Jacobian(Stability.JustInside(dynamics, rest)) is var whole
                ? DenseLinearAlgebra.Dense(dynamics.Infected.Length, dynamics.Infected.Length, (i, j) =>
                    whole[dynamics.Infected[i], dynamics.Infected[j]]
                )
                : null;
    }

    private static List<double[]> NullVectors(Matrix<double> block) =>
        block.RowCount == 1
            ?
            [
                [1],
            ]
            : DenseLinearAlgebra.NullSpace(block, 1e-11);

    // The uninfected entries keep their compartments at rest and every conserved total as it is. False if none can.
    private static bool CompleteDirection(Dynamics dynamics, EquilibriumFinder points, Matrix<double> jacobian, double[] w)
    {
        int[] free = dynamics.Uninfected;
        double[] scales = points.Scales;

        // Slopes can cancel exactly at R0 = 1, and scaling their row must not turn the rounding into an equation.
        Matrix<double> usual = dynamics.Jacobian([.. scales.Select(scale => scale / 3)]);
        double[][] rows =
        [
            .. free.Select(i =>
                    scales
                        .Select(
                            (scale, j) => Math.Abs(jacobian[i, j]) < 1e-12 * Math.Abs(usual[i, j]) ? 0 : jacobian[i, j] * scale
                        )
                        .ToArray()
                )
                .Concat(points.Conserved)
                .Select(row => row.Max(Math.Abs) is > 0 and var size ? [.. row.Select(entry => entry / size)] : row),
        ];
        if (free.Length > 0)
        {
            double[] solution = DenseLinearAlgebra.Solve(
                DenseLinearAlgebra.Dense(rows.Length, free.Length, (i, j) => rows[i][free[j]]),
                [.. rows.Select(row => -Product(row))]
            );
            foreach ((int i, double scaled) in free.Zip(solution))
            {
                w[i] = scaled * scales[i];
            }
        }

        return rows.All(row => Math.Abs(Product(row)) <= 1e-5 * dynamics.Infected.Max(i => Math.Abs(w[i]) / scales[i]));

        double Product(double[] row) => row.Select((entry, j) => entry * w[j] / scales[j]).Sum();
    }
}
