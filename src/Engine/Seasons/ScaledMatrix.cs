using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Seasons;

/// <summary>A square matrix, row by row, whose scale is kept apart as a logarithm so that no product overflows.</summary>
internal sealed class ScaledMatrix
{
    // With a norm under 2⁻⁴, nine terms of the exponential's series leave less than rounding.
    private const int NormExponent = -4;
    private const int Terms = 9;

    private readonly double[] _entries;
    private readonly int _size;
    private readonly double _logScale;

    private ScaledMatrix(double[] entries, int size, double logScale)
    {
        double largest = 0;
        foreach (double entry in entries)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }

        Scale(entries, largest > 0 ? 1 / largest : 0);
        _entries = entries;
        _size = size;
        _logScale = logScale + Math.Log(largest);
    }

    public static ScaledMatrix Identity(int size) => new(IdentityEntries(size), size, 0);

    /// <summary>What a pulse does to small changes in some compartments.</summary>
    public static ScaledMatrix OfPulse(Pulse pulse, Symbol[] compartments)
    {
        int size = compartments.Length;
        double[] entries = IdentityEntries(size);
        int from = Array.IndexOf(compartments, pulse.Move.From);
        int to = Array.IndexOf(compartments, pulse.Move.To);
        if (from >= 0)
        {
            entries[(from * size) + from] -= pulse.Share;
        }

        if (from >= 0 && to >= 0)
        {
            entries[(to * size) + from] += pulse.Share;
        }

        return new ScaledMatrix(entries, size, 0);
    }

    /// <summary>By scaling and squaring (Moler and Van Loan 2003). It overwrites the entries.</summary>
    public static ScaledMatrix Exponential(double[] entries, int size)
    {
        double shift = LargestOnDiagonal(entries, size);
        PlusDiagonal(entries, size, -shift);
        double norm = entries.Sum(Math.Abs);
        if (!double.IsFinite(norm))
        {
            return new ScaledMatrix(entries, size, double.NaN);
        }

        int squarings = norm > 0 ? Math.Max(0, Math.ILogB(norm) + 1 - NormExponent) : 0;
        Scale(entries, Math.ScaleB(1, -squarings));

        // It is squared less the identity for as long as it can be, so that slow rates are not lost beside fast ones.
        double[] excess = ExponentialLessIdentity(entries, size);
        for (; squarings > 0 && LargestOnDiagonal(excess, size) < 1; squarings--)
        {
            excess = Product(excess, PlusDiagonal([.. excess], size, 2), size);
        }

        var power = new ScaledMatrix(PlusDiagonal(excess, size, 1), size, Math.ScaleB(shift, -squarings));
        for (; squarings > 0; squarings--)
        {
            power *= power;
        }

        return power;
    }

    public static ScaledMatrix operator *(ScaledMatrix a, ScaledMatrix b) =>
        new(Product(a._entries, b._entries, a._size), a._size, a._logScale + b._logScale);

    /// <summary>The logarithm of the spectral radius, by Gelfand's formula.</summary>
    public double LogRadius()
    {
        const int Squarings = 50;
        ScaledMatrix power = this;
        for (int squaring = 0; squaring < Squarings; squaring++)
        {
            power *= power;
        }

        return Math.ScaleB(power._logScale, -Squarings);
    }

    public Matrix<double> ToMatrix()
    {
        var scaled = Matrix<double>.Build.DenseOfRowMajor(_size, _size, _entries);
        return Math.Exp(_logScale) * scaled;
    }

    private static double[] IdentityEntries(int size) => PlusDiagonal(new double[size * size], size, 1);

    // Taylor's series by Horner's rule.
    private static double[] ExponentialLessIdentity(double[] entries, int size)
    {
        double[] sum = new double[entries.Length];
        for (int term = Terms; term > 0; term--)
        {
            sum = Product(entries, PlusDiagonal(sum, size, 1), size);
            Scale(sum, 1.0 / term);
        }

        return sum;
    }

    private static double[] Product(double[] a, double[] b, int size)
    {
        Interruption.Check();
        double[] product = new double[a.Length];
        for (int row = 0; row < a.Length; row += size)
        {
            for (int k = 0; k < size; k++)
            {
                double factor = a[row + k];
                for (int column = 0; factor != 0 && column < size; column++)
                {
                    product[row + column] += factor * b[(k * size) + column];
                }
            }
        }

        return product;
    }

    private static double[] PlusDiagonal(double[] entries, int size, double amount)
    {
        for (int i = 0; i < entries.Length; i += size + 1)
        {
            entries[i] += amount;
        }

        return entries;
    }

    private static double LargestOnDiagonal(double[] entries, int size)
    {
        double largest = double.NegativeInfinity;
        for (int i = 0; i < entries.Length; i += size + 1)
        {
            largest = Math.Max(largest, entries[i]);
        }

        return largest;
    }

    private static void Scale(double[] entries, double factor)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] *= factor;
        }
    }
}
