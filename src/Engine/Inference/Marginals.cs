using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>Sets each uncertain quantity's prior beside its posterior, for charts.</summary>
internal static class Marginals
{
    private const int PriorBins = 24;
    private const int PosteriorBins = 32;
    private const double Trimmed = 0.001;
    private const double DecadesRatio = 30;

    public static Marginal[] Of(Model model, Particles prior, Particles posterior)
    {
        (double[][] before, double[][] after) = (SortedValues(model, prior), SortedValues(model, posterior));
        return
        [
            .. model.Uncertain.Select(
                (symbol, index) =>
                {
                    double[] values = before[index];
                    bool isLogarithmic =
                        values is [> 0, ..]
                        && after[index] is [> 0, ..]
                        && Statistics.Quantile(values, 0.5) > Math.Sqrt(DecadesRatio) * Statistics.Quantile(values, 0.05)
                        && Statistics.Quantile(values, 0.95) > 3 * Statistics.Quantile(values, 0.5);
                    return new Marginal(
                        symbol.Label,
                        isLogarithmic,
                        Bin(values, PriorBins, isLogarithmic),
                        Bin(after[index], PosteriorBins, isLogarithmic)
                    );
                }
            ),
        ];
    }

    private static double[][] SortedValues(Model model, Particles points)
    {
        double[] slots = model.Medians();
        Symbol[] uncertain = [.. model.Order.Where(symbol => symbol.IsUncertain)];
        double[][] values = [.. model.Uncertain.Select(_ => new double[points.Count])];
        for (int point = 0; point < points.Count; point++)
        {
            points.WriteLevels(point, model, slots);
            Array.ForEach(uncertain, symbol => slots[symbol.Slot] = symbol.Definition.Evaluate(slots));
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
        double[] places = isLogarithmic ? Array.ConvertAll(sorted, Math.Log10) : sorted,
            shares = new double[bins];
        (double low, double high) =
            places.Length > 0 ? (Statistics.Quantile(places, Trimmed), Statistics.Quantile(places, 1 - Trimmed)) : (0, 0);
        foreach (double place in places.Where(place => place >= low && place < high))
        {
            shares[Math.Min((int)((place - low) / (high - low) * bins), bins - 1)] += 1.0 / places.Length;
        }

        return new Histogram(low, high, shares);
    }
}
