namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// The layout of one quantity's statistics: mean, standard deviation, then a quantile for each level. NaN is undefined.
/// </summary>
internal static class Statistics
{
    public const int Mean = 0;
    public const int Sd = 1;
    public const int FirstQuantile = 2;
    public const int Length = FirstQuantile + 23;

    public static IReadOnlyList<double> Levels { get; } = [0.01, 0.025, .. Twentieths(), 0.975, 0.99];

    /// <summary>Of values that are all at hand. Those that are not finite are left out.</summary>
    public static double[] Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        double mean = MeanOf(sorted);
        double squares = sorted.Sum(value => (value - mean) * (value - mean));
        double sd = sorted.Length < 2 ? double.NaN : Math.Sqrt(squares / (sorted.Length - 1));
        return [mean, sd, .. Levels.Select(level => Quantile(sorted, level))];
    }

    /// <summary>A table of statistics, with one quantity for each place in some rows of equal length.</summary>
    public static double[] OfColumns(IReadOnlyList<double[]> rows)
    {
        List<double> table = [];
        double[] column = new double[rows.Count];
        for (int place = 0; place < rows[0].Length; place++)
        {
            for (int row = 0; row < column.Length; row++)
            {
                column[row] = rows[row][place];
            }

            table.AddRange(Of(column));
        }

        return [.. table];
    }

    /// <summary>The quantiles of one quantity in a table of statistics.</summary>
    public static double[] QuantilesAt(double[] table, int quantity)
    {
        int start = quantity * Length;
        return table[(start + FirstQuantile)..(start + Length)];
    }

    public static double MedianAt(double[] table, int quantity) => QuantilesAt(table, quantity)[Levels.Count / 2];

    public static double Median(IEnumerable<double> values) => Quantile([.. values.Order()], 0.5);

    /// <summary>Linear between order statistics: type 7 of Hyndman and Fan (1996).</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double level)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double rank = level * (sorted.Length - 1);
        int below = (int)rank;
        int above = (int)Math.Ceiling(rank);
        return Between(sorted[below], sorted[above], rank - below);
    }

    /// <summary>Rounding never takes it past the upper end.</summary>
    public static double Between(double low, double high, double share)
    {
        double between = low + (share * (high - low));
        return Math.Min(between, high);
    }

    // Rounding can take the mean of equal values outside them.
    private static double MeanOf(double[] sorted) =>
        sorted is []
            ? double.NaN
            : Math.Clamp(sorted.Average(), sorted[0], sorted[^1]);

    private static IEnumerable<double> Twentieths() => Enumerable.Range(1, 19).Select(count => count / 20.0);
}
