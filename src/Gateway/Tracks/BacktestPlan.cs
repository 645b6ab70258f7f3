using ZikaCluster.Models.Fitting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Tracks;

/// <summary>Chooses the days on which a backtest forecasts, and gives the counts that were known on each.</summary>
internal static class BacktestPlan
{
    private const int UsualGap = 7;
    private const int LeastRowsWithCases = 3;
    private const int MostFits = 200;

    public static Counts[] Of(Fit fit, Api.V1.BacktestRequest request)
    {
        int gap = request.EveryDays switch
        {
            < 0 or > Models.Limits.FitDays => throw Refusals.Invalid(
                "every_days",
                $"the days between forecasts must be from 1 to {Wording.Count(Models.Limits.FitDays)}"
            ),
            0 => UsualGap,
            var days => days,
        };
        DateOnly due =
            request.FirstDate.Length > 0
                ? Dates.Parse(request.FirstDate) ?? throw Refusals.Invalid("first_date", Dates.NotADate(request.FirstDate))
                : fit.Observations.Where(row => row.Count > 0).ElementAtOrDefault(LeastRowsWithCases - 1)?.Last
                    ?? DateOnly.MaxValue;
        List<Counts> pasts = [];
        foreach (Observation row in fit.Observations.SkipLast(1).Where(row => row.Last >= due))
        {
            // The periods that were incomplete then are whole by now, so the cut leaves them out instead.
            pasts.Add(fit.Counts.Before(row.Last.AddDays(1)) with { Incomplete = 0 });
            due = row.Last.AddDays(gap);
        }

        return pasts.Count switch
        {
            0 => throw Refusals.Invalid(
                "first_date",
                "no counts are left to score a forecast against; give more of them, or an earlier first date"
            ),
            > MostFits => throw Refusals.Invalid(
                "every_days",
                $"this makes {pasts.Count} fits, over the limit of {MostFits}; forecast less often"
            ),
            _ => [.. pasts],
        };
    }
}
