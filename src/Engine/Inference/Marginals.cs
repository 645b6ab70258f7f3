using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>Sets each uncertain quantity's prior beside its posterior, for charts.</summary>
internal static class Marginals
{
    private const int PriorBins = 24;
    private const int PosteriorBins = 32;

    // A filter's draws hold few distinct values, which would stand as spikes in narrow bins.
    private const int FilterBins = 6;
    private const double Trimmed = 0.001;
    private const double DecadesRatio = 30;
    private const double UpperRatio = 3;

    public static Marginal[] Of(Model model, Particles prior, Particles posterior)
    {
        double[][] before = SortedValues(model, prior);
        double[][] after = SortedValues(model, posterior);
        var marginals = new Marginal[model.Uncertain.Length];
        for (int i = 0; i < marginals.Length; i++)
        {
            bool isLogarithmic = after[i] is [> 0, ..] && SpansDecades(before[i]);
            Histogram ofPrior = Bin(before[i], PriorBins, isLogarithmic);
            Histogram ofPosterior = Bin(after[i], model.Drifts.Count > 0 ? FilterBins : PosteriorBins, isLogarithmic);
            marginals[i] = new Marginal(model.Uncertain[i].Label, isLogarithmic, ofPrior, ofPosterior);
        }

        return marginals;
    }

    private static bool SpansDecades(double[] sorted)
    {
        double low = Statistics.Quantile(sorted, 0.05);
        double median = Statistics.Quantile(sorted, 0.5);
        double high = Statistics.Quantile(sorted, 0.95);
        return sorted is [> 0, ..]
            && median > Math.Sqrt(DecadesRatio) * low
            && high > UpperRatio * median;
    }

    private static double[][] SortedValues(Model model, Particles points)
    {
        double[] slots = model.Medians();
        Symbol[] uncertain = [.. model.Order.Where(symbol => symbol.IsUncertain)];
        double[][] values = [.. model.Uncertain.Select(_ => new double[points.Count])];
        for (int point = 0; point < points.Count; point++)
        {
            points.WriteLevels(point, model, slots);
            foreach (Symbol symbol in uncertain)
            {
                slots[symbol.Slot] = symbol.Definition.Evaluate(slots);
            }

            for (int quantity = 0; quantity < values.Length; quantity++)
            {
                values[quantity][point] = slots[model.Uncertain[quantity].Slot];
            }
        }

        values = Array.ConvertAll(values, column => Array.FindAll(column, double.IsFinite));
        Array.ForEach(values, Array.Sort);
        return values;
    }

    private static Histogram Bin(double[] sorted, int bins, bool isLogarithmic)
    {
        double[] shares = new double[bins];
        if (sorted.Length == 0)
        {
            return new Histogram(0, 0, shares);
        }

        double[] places = isLogarithmic ? Array.ConvertAll(sorted, Math.Log10) : sorted;
        double low = Statistics.Quantile(places, Trimmed);
        double high = Statistics.Quantile(places, 1 - Trimmed);
        foreach (double place in places.Where(place => place >= low && place < high))
        {
            int bin = (int)((place - low) / (high - low) * bins);
            shares[Math.Min(bin, bins - 1)] += 1.0 / places.Length;
        }

        return new Histogram(low, high, shares);
    }
}
