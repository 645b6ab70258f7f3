using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Engine.Inference;

/// <summary>Says where the prior, and not the data, decides a posterior. Under the prior, every level is uniform.</summary>
internal static class PriorChecks
{
    // The greatest gap between the two distribution functions.
    private const double LeastChange = 0.06;

    // The outer 1 % of draws, as a share of the middle 80 %. A normal curve cut one sd from its middle gives 0.017.
    private const double CrowdedEdge = 0.02;
    private const double FarTail = 0.005;

    public static IEnumerable<string> Warnings(Model model, Particles draws)
    {
        double[] medians = model.Medians();
        List<string> untouched = [];
        foreach ((int dimension, Symbol level) in model.Levels.Index())
        {
            double[] levels = Array.ConvertAll(draws.Column(dimension), Particles.LevelOf);
            Array.Sort(levels);
            string name = level.Name[..level.Name.LastIndexOf('#')];
            Distribution prior = model
                .Of(SymbolKind.Draw)
                .Select(draw => (Quantile)draw.Definition)
                .First(draw => draw.LevelSlot == level.Slot)
                .DistributionAt(medians);
            if (levels.Select((value, rank) => Math.Abs(value - ((rank + 0.5) / levels.Length))).Max() < LeastChange)
            {
                untouched.Add(name);
            }
            else if (Strain(name, prior, levels) is { } warning)
            {
                yield return warning;
            }
        }

        if (untouched.Count > 0)
        {
            yield return $"the data say nothing about {Wording.List(untouched.Distinct())}: the posterior is the prior, so "
                + $"results rest on that choice";
        }
    }

    private static string? Strain(string name, Distribution prior, double[] levels)
    {
        bool isLow = Statistics.Quantile(levels, 0.5) < 0.5;
        double FromEdge(double share) => isLow ? Statistics.Quantile(levels, share) : 1 - Statistics.Quantile(levels, 1 - share);
        double bound = isLow ? Math.Max(prior.Low, prior.Support.Low) : Math.Min(prior.High, prior.Support.High);
        bool isSheer =
            prior.Kind is DistributionKind.Uniform or DistributionKind.Loguniform
            || bound != (isLow ? prior.Support.Low : prior.Support.High);
        return isSheer && FromEdge(0.5) < 0.35 && FromEdge(0.01) < CrowdedEdge * (FromEdge(0.9) - FromEdge(0.1))
                ? $"the posterior of {name} presses on its prior's {(isLow ? "lower" : "upper")} bound, "
                    + $"{Wording.Number(bound)}; widen the prior, unless values past that are impossible"
            : !isSheer && FromEdge(0.5) < FarTail
                ? $"the posterior of {name} presses into the far {(isLow ? "lower" : "upper")} tail of its prior, so the "
                    + $"two disagree; check the prior"
            : null;
    }
}
