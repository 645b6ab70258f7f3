using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace ZikaCluster.Engine.Analysis;

/// <summary>Eigenvalues, and the other linear algebra of the analysis.</summary>
internal static class Spectra
{
    // The matrices are small, and a silo's cores are shared out by its own threads.
    static Spectra() => Control.UseSingleThread();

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

    public static double Radius(Matrix<double> matrix) => Eigenvalues(matrix).Max(value => value.Magnitude);

    /// <summary>Largest real part first.</summary>
    public static Complex[] Eigenvalues(Matrix<double> matrix) =>
        [
            .. Balanced(matrix)
                .Evd(Symmetricity.Asymmetric)
                .EigenValues.OrderByDescending(value => value.Real)
                .ThenByDescending(value => value.Imaginary),
        ];

    /// <summary>A basis of the vectors that the matrix takes to nothing, to within a share of its size.</summary>
    public static List<double[]> NullSpace(Matrix<double> matrix, double tolerance)
    {
        Svd<double> svd = (matrix.RowCount > matrix.ColumnCount ? matrix.QR(QRMethod.Thin).R : matrix).Svd();
        return
        [
            .. Enumerable
                .Range(0, matrix.ColumnCount)
                .Where(i => svd.S[i] <= tolerance * svd.S[0])
                .Select(i => svd.VT.Row(i).ToArray()),
        ];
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
