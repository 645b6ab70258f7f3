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

    public static Matrix<double> Block(this Matrix<double> matrix, int[] rows, int[] columns)
    {
        return Dense(rows.Length, columns.Length, Entry);

        double Entry(int i, int j) => matrix[rows[i], columns[j]];
    }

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
            2 when isNonNegative => LargestOfTwo(k),
            3 when isNonNegative => LargestOfThree(k),
            _ => Radius(Matrix<double>.Build.DenseOfRowMajor(size, size, k.ToArray())),
        };
    }

    public static double Radius(Matrix<double> matrix) =>
        Eigenvalues(matrix)?.Max(value => value.Magnitude) ?? RadiusBySquaring(matrix);

    /// <summary>Largest real part first. Null if the iteration converges on no form of the matrix.</summary>
    public static Complex[]? Eigenvalues(Matrix<double> matrix)
    {
        if (!Vectors.AreFinite(matrix.Enumerate()))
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
        return found is null ? null : LargestFirst(found);
    }

    public static Complex[] LargestFirst(Complex[] values) =>
        [.. values.OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)];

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

            Interruption.Check();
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
            return SmallValues(svd, tolerance).ConvertAll(i => svd.VT.Row(i).ToArray());
        }

        if (Decompose(square.Transpose()) is { } transposed)
        {
            return SmallValues(transposed, tolerance).ConvertAll(i => transposed.U.Column(i).ToArray());
        }

        return [];
    }

    /// <summary>
    /// Least squares, with a ridge so slight that it only picks the shortest of many solutions. Rows should be of like
    /// size.
    /// </summary>
    public static double[] Solve(Matrix<double> matrix, IReadOnlyList<double> right)
    {
        const double Ridge = 1e-11;
        int columns = matrix.ColumnCount;
        Matrix<double> ridged = matrix.Stack(Matrix<double>.Build.DenseDiagonal(columns, Ridge));
        double[] padded = [.. right, .. new double[columns]];
        return ridged.QR(QRMethod.Thin).Solve(CreateVector.Dense(padded)).ToArray();
    }

    /// <summary>The monic polynomial with these roots, highest power first.</summary>
    public static double[] Polynomial(Complex[] roots)
    {
        var coefficients = new Complex[roots.Length + 1];
        coefficients[0] = Complex.One;
        foreach ((int degree, Complex root) in roots.Index())
        {
            // Multiplies by (x − root), backwards so as to read old coefficients.
            for (int i = degree + 1; i > 0; i--)
            {
                coefficients[i] -= root * coefficients[i - 1];
            }
        }

        return Array.ConvertAll(coefficients, coefficient => coefficient.Real);
    }

    private static Complex[]? Shifted(Matrix<double> matrix, double scale, double shift)
    {
        Interruption.Check();
        try
        {
            Matrix<double> moved = (matrix / scale) + Matrix<double>.Build.DenseDiagonal(matrix.RowCount, shift);
            IEnumerable<Complex> values = moved.Evd(Symmetricity.Asymmetric).EigenValues;
            return [.. values.Select(value => scale * (value - shift))];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static Svd<double>? Decompose(Matrix<double> matrix)
    {
        Interruption.Check();
        try
        {
            return matrix.Enumerate().All(double.IsFinite) ? matrix.Svd() : null;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static List<int> SmallValues(Svd<double> svd, double tolerance)
    {
        double small = tolerance * svd.S[0];
        return [.. Vectors.Indices(svd.S.Count, i => svd.S[i] <= small)];
    }

    private static double LargestOfTwo(ReadOnlySpan<double> k)
    {
        double gap = k[0] - k[3];
        double discriminant = (gap * gap) + (4 * k[1] * k[2]);
        return (k[0] + k[3] + Math.Sqrt(discriminant)) / 2;
    }

    // Cardano's formula, on the matrix less its mean eigenvalue so that equal roots lose no digits.
    private static double LargestOfThree(ReadOnlySpan<double> k)
    {
        double mean = (k[0] + k[4] + k[8]) / 3;
        (double a, double b, double c) = (k[0] - mean, k[1], k[2]);
        (double d, double e, double f) = (k[3], k[4] - mean, k[5]);
        (double g, double h, double i) = (k[6], k[7], k[8] - mean);

        // The eigenvalues of what is left solve x³ − 3px − 2q = 0.
        double offDiagonal = (b * d) + (c * g) + (f * h);
        double diagonal = (a * a) + (e * e) + (i * i);
        double p = (offDiagonal + (diagonal / 2)) / 3;
        double minorOfA = (e * i) - (f * h);
        double minorOfB = (d * i) - (f * g);
        double minorOfC = (d * h) - (e * g);
        double q = ((a * minorOfA) - (b * minorOfB) + (c * minorOfC)) / 2;
        double ratio = q / (p * Math.Sqrt(p));
        if (!double.IsFinite(ratio))
        {
            return mean + Math.Cbrt(2 * q);
        }

        if (ratio > 1)
        {
            return mean + (2 * Math.Sqrt(p) * Math.Cosh(Math.Acosh(ratio) / 3));
        }

        double angle = Math.Acos(Math.Max(ratio, -1));
        return mean + (2 * Math.Sqrt(p) * Math.Cos(angle / 3));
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
                double factor = BalancingFactor(balanced.Row(i).L1Norm(), balanced.Column(i).L1Norm());
                balanced.SetColumn(i, balanced.Column(i) * factor);
                balanced.SetRow(i, balanced.Row(i) * (factor > 0 ? 1 / factor : 0));
                balanced[i, i] = diagonal;
            }
        }

        return balanced;
    }

    private static double BalancingFactor(double row, double column)
    {
        // Where one side is empty the diagonal is an eigenvalue, and the other side bears on none.
        if (!(row > 0 && column > 0))
        {
            return 0;
        }

        return Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 2);
    }
}
