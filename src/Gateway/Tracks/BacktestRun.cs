using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Models.Fitting;
using ZikaCluster.Models.Text;
using Fit = ZikaCluster.Models.Fitting.Fit;

namespace ZikaCluster.Gateway.Tracks;

/// <summary>Fits a scenario to the counts that were known on each of some days, and scores its forecasts.</summary>
internal static class BacktestRun
{
    private const int UsualGap = 7;
    private const int LeastRowsWithCases = 3;
    private const int MostFits = 200;

    public static async Task Run(
        Models.ScenarioFiles.ScenarioSource source,
        Fit fit,
        BacktestRequest request,
        JobDesk jobs,
        IServerStreamWriter<BacktestProgress> replies,
        CancellationToken cancellation
    )
    {
        Counts[] pasts = Pasts(fit, request);
        var card = new Scorecard(fit.Observations);
        foreach ((int done, Counts past) in pasts.Index())
        {
            await replies.WriteAsync(new BacktestProgress { Done = done, Total = pasts.Length }, cancellation);

            // Only the fit is scored, so one member is enough.
            Job job = await jobs.Submit(
                source with
                {
                    Adjustments = source.Adjustments with { Members = 1, Counts = past },
                },
                requestId: "",
                useCache: true
            );
            await card.Add(done + 1, job.Id, jobs, cancellation);
        }

        await replies.WriteAsync(
            new BacktestProgress
            {
                Done = pasts.Length,
                Total = pasts.Length,
                Scores = card.ToMessage(),
            },
            cancellation
        );
    }

    private static Counts[] Pasts(Fit fit, BacktestRequest request)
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

        // A cut among periods that were only taken as zero would repeat the fit before it.
        HashSet<DateOnly> reported = [.. fit.Counts.Reports.Select(fit.Counts.LastDayOf)];
        List<Counts> pasts = [];
        foreach (Observation row in fit.Observations.SkipLast(1).Where(row => row.Last >= due && reported.Contains(row.Last)))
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
