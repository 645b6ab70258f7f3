using MemoryPack;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>How one forecast of one period turned out, beside the forecast that nothing changes.</summary>
[MemoryPackable]
internal sealed partial record ScoredPeriod(
    int Horizon,
    DateOnly TargetEndDate,
    int Ahead,
    string AheadInWords,
    double Observed,
    Score Ours,
    Score NoChange
);

/// <summary>The scores of the forecast made on one day. It is stored. <c>Converged</c> is null if its fit failed.</summary>
[MemoryPackable]
internal sealed partial record Scorecard(DateOnly Reference, bool? Converged, IReadOnlyList<ScoredPeriod> Periods)
{
    private const int ScoredPeriods = 4;
    private const int ScoredDays = 28;

    /// <summary>Scores a fit's forecast against the counts that are now known.</summary>
    public static Scorecard Of(
        IReadOnlyList<Observation> fitted,
        IReadOnlyList<Observation> targets,
        FitResult? result,
        IReadOnlyList<Observation> known
    )
    {
        double[]? forecast = result?.Predictions[(fitted.Count * Statistics.Length)..];
        return Of(fitted, targets, forecast, known) with { Converged = result?.Diagnostics.Converged };
    }

    /// <summary>Scores the statistics of a forecast, if there is one.</summary>
    public static Scorecard Of(
        IReadOnlyList<Observation> fitted,
        IReadOnlyList<Observation> targets,
        double[]? forecast,
        IReadOnlyList<Observation> known
    )
    {
        DateOnly reference = fitted[^1].Last;
        bool isShort = DaysTo(targets[0]) <= Dates.Week;
        List<ScoredPeriod> periods = [];
        foreach ((int index, Observation target) in targets.Index())
        {
            bool isNear = index < ScoredPeriods || DaysTo(target) <= ScoredDays;
            if (forecast is null || !isNear || Scoring.CountIn(target, known) is not { } count)
            {
                continue;
            }

            Score ours = Scoring.Of(Statistics.QuantilesAt(forecast, index), count);
            Score noChange = Scoring.Of(Scoring.NoChange(fitted, target, index + 1), count);

            // Short periods are grouped by the week in which they end.
            int ahead = isShort ? (DaysTo(target) + Dates.Week - 1) / Dates.Week : index + 1;
            int lastDay = Dates.Week * ahead;
            string words = isShort ? $"{lastDay - Dates.Week + 1} to {lastDay} days" : Wording.Count(ahead, "period");
            periods.Add(new ScoredPeriod(index + 1, target.Last, ahead, words, count, ours, noChange));
        }

        return new Scorecard(reference, Converged: true, periods);

        int DaysTo(Observation target) => target.Last.DayNumber - reference.DayNumber;
    }
}
