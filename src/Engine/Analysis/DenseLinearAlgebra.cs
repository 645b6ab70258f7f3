using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ZikaCluster.Engine.Analysis;

/// <summary>Eigenvalues, and the other linear algebra of the analysis.</summary>
internal static class DenseLinearAlgebra
{
    // The matrices are small, and a silo's cores are shared out by its own threads.
    static DenseLinearAlgebra() => Control.UseSingleThread();

    public static Matrix<double> Dense(int rows, int columns, Func<int, int, double> entry) =>
        Matrix<double>.Build.Dense(rows, columns, entry);

    /// <summary>
    /// The spectral radius of a matrix given row by row. Small ones have closed forms, since rt needs one for every row.
    /// </summary>
    public static double Radius(ReadOnlySpan<double> k, int size)
    {
        bool isNonNegative = true;
        foreach (double entry in k)
        {
            if (!double.IsFinite(entry))
            {
                return double.NaN;
            }

            isNonNegative &= entry >= 0;
        }

        return size switch
        {
            0 => 0,
            1 => Math.Abs(k[0]),
            2 when isNonNegative => (k[0] + k[3] + Math.Sqrt(((k[0] - k[3]) * (k[0] - k[3])) + (4 * k[1] * k[2]))) / 2,
            3 when isNonNegative => LargestOfThree(k),
            _ => Radius(Matrix<double>.Build.DenseOfRowMajor(size, size, k.ToArray())),
        };
    }

    public static double Radius(Matrix<double> matrix) =>
        Eigenvalues(matrix)?.Max(value => value.Magnitude) ?? RadiusBySquaring(matrix);

    /// <summary>Largest real part first. Null if the iteration converges on no form of the matrix.</summary>
    public static Complex[]? Eigenvalues(Matrix<double> matrix)
    {
        if (!matrix.Enumerate().All(double.IsFinite))
        {
            return null;
        }

        Matrix<double> balanced = Balanced(matrix);
        double size = balanced.Enumerate().Max(Math.Abs);
        if (size == 0)
        {
            return new Complex[matrix.RowCount];
        }

        // A shift breaks the symmetry that makes the iteration cycle, and a scale keeps it from underflow.
        Complex[]? found =
            Shifted(balanced, scale: 1, shift: 0)
            ?? Shifted(balanced, size, shift: 0.37)
            ?? Shifted(balanced.Transpose(), size, shift: -1.61);
        return found?.OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary).ToArray();
    }

    /// <summary>Gelfand's formula: the radius is the limit of the nth root of the size of the nth power.</summary>
    public static double RadiusBySquaring(Matrix<double> matrix)
    {
        const int Squarings = 50;
        double logRadius = 0;
        for (int squaring = 0; squaring < Squarings; squaring++)
        {
            double size = matrix.Enumerate().Max(Math.Abs);
            if (!(size > 0))
            {
                return size;
            }

            logRadius += Math.ScaleB(Math.Log(size), -squaring);
            matrix = (matrix / size).Power(2);
        }

        return Math.Exp(logRadius);
    }

    /// <summary>A basis of the vectors that the matrix takes to nothing, to within a share of its size.</summary>
    public static List<double[]> NullSpace(Matrix<double> matrix, double tolerance)
    {
        Matrix<double> square = matrix.RowCount > matrix.ColumnCount ? matrix.QR(QRMethod.Thin).R : matrix;
        if (Decompose(square) is { } svd)
        {
            return [.. SmallValues(svd, tolerance).Select(i => svd.VT.Row(i).ToArray())];
        }

        return Decompose(square.Transpose()) is { } transposed
            ? [.. SmallValues(transposed, tolerance).Select(i => transposed.U.Column(i).ToArray())]
            : [];
    }

    /// <summary>
    /// Least squares, with a ridge so slight that it only picks the shortest of many solutions. Rows should be of like
    /// size.
    /// </summary>
    public static double[] Solve(Matrix<double> matrix, IReadOnlyList<double> right)
    {
        const double Ridge = 1e-11;
        int columns = matrix.ColumnCount;
        return matrix
            .Stack(Matrix<double>.Build.DenseDiagonal(columns, Ridge))
            .QR(QRMethod.Thin)
            .Solve(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense([.. right, .. new double[columns]]))
            .ToArray();
    }

    /// <summary>The monic polynomial with these roots, highest power first.</summary>
    public static double[] Polynomial(IEnumerable<Complex> roots) =>
        [
            .. roots
                .Aggregate(new[] { Complex.One }, (p, root) =>
                    [.. p.Append(0).Zip(p.Prepend(0), (same, lower) => same - (root * lower))]
                )
                .Select(coefficient => coefficient.Real),
        ];

    private static Complex[]? Shifted(Matrix<double> matrix, double scale, double shift)
    {
        try
        {
            Matrix<double> moved = (matrix / scale) + Matrix<double>.Build.DenseDiagonal(matrix.RowCount, shift);
            return [.. moved.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => scale * (value - shift))];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static Svd<double>? Decompose(Matrix<double> matrix)
    {
        try
        {
            return matrix.Enumerate().All(double.IsFinite) ? matrix.Svd() : null;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static IEnumerable<int> SmallValues(Svd<double> svd, double tolerance) =>
        Enumerable.Range(0, svd.S.Count).Where(i => svd.S[i] <= tolerance * svd.S[0]);

    // Cardano's formula, on the matrix less its mean eigenvalue so that equal roots lose no digits.
    private static double LargestOfThree(ReadOnlySpan<double> k)
    {
        double mean = (k[0] + k[4] + k[8]) / 3,
            a = k[0] - mean,
            e = k[4] - mean,
            i = k[8] - mean;
        double p = ((k[1] * k[3]) + (k[2] * k[6]) + (k[5] * k[7]) + (((a * a) + (e * e) + (i * i)) / 2)) / 3;
        double q =
            ((a * ((e * i) - (k[5] * k[7]))) - (k[1] * ((k[3] * i) - (k[5] * k[6]))) + (k[2] * ((k[3] * k[7]) - (e * k[6])))) / 2;
        double ratio = q / (p * Math.Sqrt(p));
        return mean
            + (
                double.IsFinite(ratio)
                    ? 2
                        * Math.Sqrt(p)
                        * (ratio > 1 ? Math.Cosh(Math.Acosh(ratio) / 3) : Math.Cos(Math.Acos(Math.Max(ratio, -1)) / 3))
                    : Math.Cbrt(2 * q)
            );
    }

    // People and fractions of mosquitoes differ by many decades, and MathNet does not balance (Parlett and Reinsch 1969).
    private static Matrix<double> Balanced(Matrix<double> matrix)
    {
        Matrix<double> balanced = matrix.Clone();
        for (int sweep = 0; sweep < 8; sweep++)
        {
            for (int i = 0; i < balanced.RowCount; i++)
            {
                double diagonal = balanced[i, i];
                balanced[i, i] = 0;
                (double row, double column) = (balanced.Row(i).L1Norm(), balanced.Column(i).L1Norm());

                // Where one side is empty the diagonal is an eigenvalue, and the other side bears on none.
                double factor = row > 0 && column > 0 ? Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 2) : 0;
                balanced.SetColumn(i, balanced.Column(i) * factor);
                balanced.SetRow(i, balanced.Row(i) * (factor > 0 ? 1 / factor : 0));
                balanced[i, i] = diagonal;
            }
        }

        return balanced;
    }
}
