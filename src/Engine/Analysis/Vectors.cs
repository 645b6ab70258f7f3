namespace ZikaCluster.Engine.Analysis;

/// <summary>Arithmetic on plain arrays of numbers.</summary>
internal static class Vectors
{
    public static int[] Indices(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>The indices below a count that pass a test.</summary>
    public static int[] Indices(int count, Predicate<int> test) => Array.FindAll(Indices(count), test);

    /// <summary>The largest size that each entry has in any of some vectors.</summary>
    public static double[] Peaks(IEnumerable<double[]> vectors)
    {
        double[]? peaks = null;
        foreach (double[] vector in vectors)
        {
            peaks ??= new double[vector.Length];
            for (int i = 0; i < peaks.Length; i++)
            {
                peaks[i] = double.MaxNumber(peaks[i], Math.Abs(vector[i]));
            }
        }

        return peaks ?? [];
    }

    public static double[] NotNegative(double[] values) => [.. values.Select(value => Math.Max(0, value))];

    public static double[] Normalised(double[] values) => Divided(values, Unit(values));

    public static double LargestSize(IEnumerable<double> values) => values.Max(Math.Abs);

    /// <summary>What to divide by so that the largest size is 1. It is 1 if all are zero.</summary>
    public static double Unit(IEnumerable<double> values)
    {
        double size = LargestSize(values);
        return size > 0 ? size : 1;
    }

    public static bool AreFinite(IEnumerable<double> values) => values.All(double.IsFinite);

    public static bool AreWithin(double distance, double[] a, double[] b) =>
        a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) < distance);

    public static double[] Divided(double[] values, double divisor) => Array.ConvertAll(values, value => value / divisor);

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
