using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Engine.Inference;

/// <summary>Finds where the prior, and not the data, decides a posterior. Under the prior, every level is uniform.</summary>
internal static class PriorChecks
{
    // The greatest gap between the two distribution functions.
    private const double LeastChange = 0.06;

    // The outer 1 % of draws, as a share of the middle 80 %. A normal curve cut one sd from its middle gives 0.017.
    private const double CrowdedEnd = 0.02;

    // The prior's mass between the posterior's median and the nearer end.
    private const double NearBound = 0.35;
    private const double FarTail = 0.005;

    public static IEnumerable<Finding> Warnings(Model model, Particles draws)
    {
        double[] medians = model.Medians();
        List<string> untouched = [];
        foreach ((int dimension, Symbol level) in model.Levels.Index())
        {
            double[] levels = Array.ConvertAll(draws.Column(dimension), Particles.LevelOf);
            Array.Sort(levels);
            string name = Names.OwnerOfDraw(level.Name);
            Distribution prior = DrawOf(model, level).DistributionAt(medians);
            if (DistanceFromUniform(levels) < LeastChange)
            {
                untouched.Add(name);
            }
            else if (Conflict(name, prior, levels) is { } warning)
            {
                yield return warning;
            }
        }

        if (untouched.Count > 0)
        {
            yield return Findings.PosteriorIsPrior(untouched.Distinct());
        }
    }

    private static Quantile DrawOf(Model model, Symbol level)
    {
        IEnumerable<Quantile> draws = model.Of(SymbolKind.Draw).Select(draw => (Quantile)draw.Definition);
        return draws.First(draw => draw.LevelSlot == level.Slot);
    }

    private static double DistanceFromUniform(double[] sorted)
    {
        double greatest = 0;
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            double expected = (rank + 0.5) / sorted.Length;
            greatest = Math.Max(greatest, Math.Abs(sorted[rank] - expected));
        }

        return greatest;
    }

    private static Finding? Conflict(string name, Distribution prior, double[] levels)
    {
        bool isLow = Statistics.Quantile(levels, 0.5) < 0.5;
        double natural = isLow ? prior.Support.Low : prior.Support.High;
        double bound = isLow ? Math.Max(prior.Low, natural) : Math.Min(prior.High, natural);
        bool endsSharply = prior.Kind is DistributionKind.Uniform or DistributionKind.Loguniform || bound != natural;
        if (!endsSharply)
        {
            return FromEnd(0.5) < FarTail ? Findings.PosteriorInPriorTail(name, isLow) : null;
        }

        bool isCrowded = FromEnd(0.01) < CrowdedEnd * (FromEnd(0.9) - FromEnd(0.1));
        return FromEnd(0.5) < NearBound && isCrowded ? Findings.PosteriorAtPriorBound(name, isLow, bound) : null;

        double FromEnd(double share) => isLow ? Statistics.Quantile(levels, share) : 1 - Statistics.Quantile(levels, 1 - share);
    }
}
