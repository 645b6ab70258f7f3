using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Models;
using ZikaCluster.Models.Text;
using Backtest = ZikaCluster.Models.Scenarios.Backtest;
using Fit = ZikaCluster.Models.Scenarios.Fit;
using ScenarioSource = ZikaCluster.Models.Scenarios.ScenarioSource;

namespace ZikaCluster.Gateway.Tracks;

/// <summary>Submits a backtest as one job, and follows it. The job's own results are those of its last day.</summary>
internal static class Backtests
{
    private const int UsualGap = 7;
    private const int MostFits = 200;

    public static async Task Run(
        ScenarioSource source,
        Fit fit,
        BacktestRequest request,
        JobClient jobs,
        IServerStreamWriter<BacktestProgress> replies,
        CancellationToken cancellation
    )
    {
        Backtest backtest = Plan(fit, request);
        ScenarioSource last = backtest.At(backtest.Cuts.Count - 1, source);
        ScenarioSource whole = last with { Adjustments = last.Adjustments with { Backtest = backtest } };
        Job job = await jobs.Submit(whole, requestId: "", useCache: true);
        JobReader opened = await jobs.Open(job.Id);
        (string scoring, string[] fits) = opened.Manifest.Backtest!;
        var progress = new BacktestProgress { Total = fits.Length };
        try
        {
            await replies.WriteAsync(progress.Clone(), cancellation);
            await foreach (Job _ in jobs.Follow(job.Id, cancellation))
            {
                while (progress.Done + 1 < fits.Length && await IsStored(fits[progress.Done]))
                {
                    progress.Done++;
                    await replies.WriteAsync(progress.Clone(), cancellation);
                }
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Its checkpoints stay, so the same request goes on from them.
            await jobs.GrainOf(job.Id).Cancel();
            throw;
        }

        // The job fails if its last day's fit does, but the scores are stored by then.
        JobReader finished = await IsStored(scoring) ? await jobs.Open(job.Id) : await jobs.OpenFinished(job.Id);
        progress.Done = fits.Length;
        progress.Scores = ScoreParts.Of((await finished.ReadScores())!);
        await replies.WriteAsync(progress, cancellation);

        async Task<bool> IsStored(string computation) => (await jobs.Archive.ReadResult(computation)).Value is not null;
    }

    private static Backtest Plan(Fit fit, BacktestRequest request)
    {
        if (request.EveryDays is < 0 or > Limits.FitDays)
        {
            throw RpcErrors.Invalid("every_days", Findings.BadBacktestGap(Limits.FitDays));
        }

        DateOnly? first = Dates.Parse(request.FirstDate);
        if (first is null && request.FirstDate.Length > 0)
        {
            throw RpcErrors.Invalid("first_date", Findings.NotADate(request.FirstDate));
        }

        var backtest = Backtest.Of(fit, request.EveryDays == 0 ? UsualGap : request.EveryDays, first);
        return backtest.Cuts.Count switch
        {
            0 => throw RpcErrors.Invalid("first_date", Findings.NoCountsToScore()),
            > MostFits => throw RpcErrors.Invalid("every_days", Findings.TooManyBacktestFits(backtest.Cuts.Count, MostFits)),
            _ => backtest,
        };
    }
}
