namespace ZikaCluster.Engine.Summaries;

/// <summary>Shares of some values in equal bins from one end to the other.</summary>
internal sealed record Histogram(double Low, double High, double[] Shares)
{
    private const double Rounding = 1e-6;

    /// <summary>In at most so many bins. If the values come in steps, as counts do, each bin holds as many steps.</summary>
    public static Histogram OfAll(double[] values, int mostBins)
    {
        double low = values.Min();
        double span = values.Max() - low;
        double width = span > 0 ? span / mostBins : 1;
        if (StepOf(values) is { } step)
        {
            double steps = Math.Round(span / step) + 1;
            width = step * Math.Ceiling(steps / mostBins);
            low -= step / 2;
            span = step * steps;
        }

        int bins = (int)Math.Ceiling((span / width) - Rounding);
        double[] shares = new double[Math.Clamp(bins, 1, mostBins)];
        foreach (double value in values)
        {
            int bin = Math.Min((int)((value - low) / width), shares.Length - 1);
            shares[bin] += 1.0 / values.Length;
        }

        return new Histogram(low, low + (width * shares.Length), shares);
    }

    private static double? StepOf(double[] values)
    {
        if (Array.TrueForAll(values, double.IsInteger))
        {
            return 1;
        }

        // Two values alone are two groups, whatever lies between.
        double[] distinct = [.. values.Distinct().Order()];
        IEnumerable<double> gaps = distinct.Skip(1).Zip(distinct, (next, value) => next - value);
        double least = distinct.Length > 2 ? gaps.Min() : double.NaN;
        bool areMultiples = gaps.All(gap => Math.Abs(Math.IEEERemainder(gap, least)) < Rounding * least);
        return areMultiples && least > 0 ? least : null;
    }
}
