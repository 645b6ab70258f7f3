using MemoryPack;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// A particle filter on islands (Vergé et al. 2015), as far as it has come. Islands never mix, so they need no meeting between
/// stages, and the particles cannot collapse onto fewer ancestors than there are islands.
/// </summary>
[MemoryPackable]
internal sealed partial class IslandFilter
{
    // An island is weighed by how it has done lately: over a whole outbreak, luck alone would leave one with all the weight.
    private const double Memory = 0.8;

    public int Stage { get; set; }

    public required Island[] Islands { get; init; }

    public required Genealogy[] Genealogies { get; init; }

    /// <summary>Each island's estimate, for all the counts so far.</summary>
    public required double[] LogLikelihoods { get; init; }

    /// <summary>The same, with the earlier counts fading.</summary>
    public required double[] RecentLogLikelihoods { get; init; }

    /// <summary>For each stage, how many equal particles its weighted ones were worth.</summary>
    public required List<double> EffectiveParticles { get; init; }

    public required List<PastForecast> PastForecasts { get; init; }

    /// <summary>After the last stage: the counts to come, by draw and period.</summary>
    public double[][] Forecast { get; set; } = [];

    public Effort Effort { get; set; }

    /// <summary>That of the first particle that could not be run.</summary>
    public string FailureReason { get; set; } = "";

    /// <summary>The mean of the islands' estimates, which has no bias before its logarithm is taken.</summary>
    [MemoryPackIgnore]
    public double LogEvidence => LogLikelihoods.Max() + Math.Log(Tempering.Weights(LogLikelihoods, rise: 1).Average());

    public static IslandFilter Start(FilterPlan plan)
    {
        int[] islands = [.. Enumerable.Range(0, plan.Islands)];
        return new IslandFilter
        {
            Islands = Array.ConvertAll(islands, island => Island.Founded(island * plan.PerIsland, plan.PerIsland)),
            Genealogies = Array.ConvertAll(islands, _ => new Genealogy([])),
            LogLikelihoods = new double[islands.Length],
            RecentLogLikelihoods = new double[islands.Length],
            EffectiveParticles = [],
            PastForecasts = [],
        };
    }

    /// <summary>Takes what became of every island, in order, over the same stages.</summary>
    public void Accept(FilterPlan plan, IReadOnlyList<IslandResult> results)
    {
        foreach ((int island, IslandResult result) in results.Index())
        {
            Islands[island] = result.Island;
            Genealogies[island].Generations.AddRange(result.Stages.Select(stage => stage.Survivors));
            Genealogies[island].Prune(pruned: Stage);
            Effort += result.Effort;
        }

        FailureReason = results.Select(result => result.FailureReason).Prepend(FailureReason).FirstOrDefault(IsGiven, "");
        for (int step = 0; step < results[0].Stages.Length; step++)
        {
            Accept(plan, [.. results.Select(result => result.Stages[step])]);
            Stage++;
        }

        static bool IsGiven(string reason) => reason.Length > 0;
    }

    /// <summary>For each draw in turn: its island, and how many have been drawn from that island before.</summary>
    public IEnumerable<(int Island, int Draw)> Draws(int count)
    {
        double[] weights = Weights();
        int[] drawn = new int[weights.Length];
        int last = Array.FindLastIndex(weights, weight => weight > 0);
        for (int draw = 0; draw < count; draw++)
        {
            int island = 0;
            for (double left = GoldenSequence.At(draw); island < last && left >= weights[island]; island++)
            {
                left -= weights[island];
            }

            yield return (island, drawn[island]++);
        }
    }

    /// <summary>They add up to 1, and are flattened as far as it takes to keep half of the islands in play.</summary>
    private double[] Weights()
    {
        double[] weights = Tempering.Weights(RecentLogLikelihoods, Tempering.Rise(RecentLogLikelihoods, most: 1));
        double sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    private void Accept(FilterPlan plan, StageOutcome[] outcomes)
    {
        for (int island = 0; island < outcomes.Length; island++)
        {
            LogLikelihoods[island] += outcomes[island].LogLikelihood;
            RecentLogLikelihoods[island] = (Memory * RecentLogLikelihoods[island]) + outcomes[island].LogLikelihood;
        }

        int observations = plan.Stages[Stage].End;
        if (!LogLikelihoods.Any(double.IsFinite))
        {
            throw new FitException(Findings.NoParticleRuns(plan.Fit.Observations[observations - 1].Last, FailureReason));
        }

        double squares = 0;
        foreach ((double weight, StageOutcome outcome) in Weights().Zip(outcomes).Where(pair => pair.First > 0))
        {
            squares += weight * weight / outcome.EffectiveParticles;
        }

        EffectiveParticles.Add(1 / squares);
        double[][] paths = Pool(outcomes, plan.DrawsAfter(Stage));
        if (plan.IsLast(Stage))
        {
            Forecast = paths;
        }
        else if (paths.Length > 0)
        {
            PastForecasts.Add(new PastForecast(observations, Statistics.OfColumns(paths)));
        }
    }

    private double[][] Pool(StageOutcome[] outcomes, int drawsPerIsland)
    {
        List<double[]> paths = [];
        foreach ((int island, int draw) in Draws(drawsPerIsland * outcomes.Length))
        {
            double[] counts = outcomes[island].Forecasts;
            int periods = counts.Length / drawsPerIsland;
            paths.Add(counts.AsSpan(draw % drawsPerIsland * periods, periods).ToArray());
        }

        return [.. paths];
    }
}
