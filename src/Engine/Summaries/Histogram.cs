namespace ZikaCluster.Engine.Summaries;

/// <summary>Shares of some values in equal bins from one end to the other.</summary>
internal sealed record Histogram(double Low, double High, double[] Shares)
{
    /// <summary>In at most so many bins. Each holds as many whole numbers as the others, if the values are all whole.</summary>
    public static Histogram OfAll(double[] values, int mostBins)
    {
        double low = values.Min();
        double span = values.Max() - low;
        double width = span > 0 ? span / mostBins : 1;
        if (Array.TrueForAll(values, double.IsInteger))
        {
            width = Math.Ceiling((span + 1) / mostBins);
            low -= 0.5;
            span++;
        }

        double[] shares = new double[Math.Clamp((int)Math.Ceiling(span / width), 1, mostBins)];
        foreach (double value in values)
        {
            shares[Math.Min((int)((value - low) / width), shares.Length - 1)] += 1.0 / values.Length;
        }

        return new Histogram(low, low + (width * shares.Length), shares);
    }
}
