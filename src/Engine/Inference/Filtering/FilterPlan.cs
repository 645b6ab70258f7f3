using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>The observations that particles are weighed by at once, and the day of the run on which the last one ends.</summary>
internal readonly record struct Stage(int First, int End, int Day);

/// <summary>How a filter's work is cut up: its particles into islands, and its observations into stages.</summary>
internal sealed class FilterPlan
{
    private const int MostIslands = 32;
    private const int LeastPerIsland = 128;

    // The method's record is made from so many stages, with so many draws for each.
    private const int ScoredStages = 52;
    private const int DrawsPerPastForecast = 512;

    public FilterPlan(Fit fit)
    {
        Fit = fit;
        Islands = Math.Min(MostIslands, fit.Particles / LeastPerIsland);
        PerIsland = fit.Particles / Islands;

        // Particles part only when drift takes a step, so there is nothing to gain by resampling more often.
        List<Stage> stages = [];
        Stage last = default;
        for (int row = 0; row < fit.Observations.Count; row++)
        {
            int day = fit.EndOf(fit.Observations[row]);
            bool endsAWeek = day / DriftSizes.DaysPerStep > last.Day / DriftSizes.DaysPerStep;
            bool isLast = row == fit.Observations.Count - 1;
            if (isLast || (endsAWeek && fit.EndOf(fit.Observations[row + 1]) > day))
            {
                last = new Stage(last.End, row + 1, day);
                stages.Add(last);
            }
        }

        Stages = [.. stages];
    }

    public Fit Fit { get; }

    public int Islands { get; }

    public int PerIsland { get; }

    public Stage[] Stages { get; }

    public int FirstScoredStage => Stages.Length - 1 - ScoredStages;

    /// <summary>How many weeks of drift begin before a day.</summary>
    public static int WeeksBefore(int day) => (day + DriftSizes.DaysPerStep - 1) / DriftSizes.DaysPerStep;

    public bool IsLast(int stage) => stage == Stages.Length - 1;

    /// <summary>How many courses each island draws from the end of a stage.</summary>
    public int DrawsAfter(int stage)
    {
        if (IsLast(stage))
        {
            return PerIsland;
        }

        return stage >= FirstScoredStage && Fit.Locations.Length == 0 ? DrawsPerPastForecast / Islands : 0;
    }

    public IReadOnlyList<Observation> TargetsAfter(int stage) =>
        IsLast(stage) ? Fit.Targets : Fit.UsualTargets(Stages[stage].End);
}
