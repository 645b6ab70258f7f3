using MathNet.Numerics.LinearAlgebra;
using MemoryPack;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>A multivariate t distribution with the mean and covariance of some particles.</summary>
[MemoryPackable]
internal sealed partial record MultivariateT(double[] Centre, double[] Cholesky, double LogScale)
{
    // Even, so that its chi-square is a sum of exponentials. Its tails are heavier than the prior's.
    private const int Freedom = 8;
    private const int PowerIterations = 12;

    // Added to each variance, since copies of a few particles would otherwise have no width at all.
    private const double RelativeWidening = 1e-9;
    private const double LeastVariance = 1e-16;

    public static MultivariateT Around(Particles particles)
    {
        int size = particles.Dimensions;
        double[] centre = new double[size];
        for (int dimension = 0; dimension < size; dimension++)
        {
            centre[dimension] = particles.Column(dimension).Average();
        }

        double[,] covariance = new double[size, size];
        for (int particle = 0; particle < particles.Count; particle++)
        {
            ReadOnlySpan<double> point = particles[particle];
            for (int row = 0; row < size; row++)
            {
                double deviation = point[row] - centre[row];
                for (int column = 0; column < size; column++)
                {
                    covariance[row, column] += deviation * (point[column] - centre[column]) / particles.Count;
                }
            }
        }

        for (int row = 0; row < size; row++)
        {
            covariance[row, row] += (RelativeWidening * covariance[row, row]) + LeastVariance;
        }

        Matrix<double> factor = Factor(Matrix<double>.Build.DenseOfArray(covariance));
        return new MultivariateT(centre, factor.ToRowMajorArray(), -factor.Diagonal().Sum(Math.Log));
    }

    public void Draw(Span<double> point, RandomStream random)
    {
        double product = 1;
        for (int i = 0; i < Freedom / 2; i++)
        {
            product *= random.NextDouble();
        }

        double stretch = Math.Sqrt(Freedom / (-2 * Math.Log(product)));
        Centre.CopyTo(point);
        for (int column = 0; column < point.Length; column++)
        {
            double step = stretch * random.NextNormal();
            for (int row = column; row < point.Length; row++)
            {
                point[row] += Cholesky[(row * point.Length) + column] * step;
            }
        }
    }

    /// <summary>Up to a constant that all components share.</summary>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        Span<double> whitened = stackalloc double[point.Length];
        double distance = 0;
        for (int row = 0; row < point.Length; row++)
        {
            double rest = point[row] - Centre[row];
            for (int column = 0; column < row; column++)
            {
                rest -= Cholesky[(row * point.Length) + column] * whitened[column];
            }

            whitened[row] = rest / Cholesky[(row * point.Length) + row];
            distance += whitened[row] * whitened[row];
        }

        return LogScale - (0.5 * (Freedom + point.Length) * Math.Log(1 + (distance / Freedom)));
    }

    /// <summary>The direction in which it is longest, by the power method.</summary>
    public double[] Axis()
    {
        Matrix<double> factor = Matrix<double>.Build.DenseOfRowMajor(Centre.Length, Centre.Length, Cholesky);

        // Any start serves that is not at right angles to the axis.
        Vector<double> axis = CreateVector.Dense(Centre.Length, index => Math.Sin(index + 1));
        for (int product = 0; product < PowerIterations; product++)
        {
            axis = (factor * factor.TransposeThisAndMultiply(axis)).Normalize(2);
        }

        return [.. axis];
    }

    // Rounding can leave a thin cloud's covariance with no factor. Any shape is a valid proposal, so its variances serve.
    private static Matrix<double> Factor(Matrix<double> covariance)
    {
        try
        {
            return covariance.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            return Matrix<double>.Build.DenseOfDiagonalVector(covariance.Diagonal().PointwiseSqrt());
        }
    }
}
