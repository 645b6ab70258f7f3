using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Fitting;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Fitting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Tracks;

/// <summary>Scores jobs' forecasts against the counts that are now known.</summary>
internal sealed class Scorecard(IReadOnlyList<Observation> known)
{
    private const int ScoredPeriods = 4;
    private const int ScoredDays = 28;

    private readonly List<(int Ahead, string Label, Scores.Types.Row Row)> _rows = [];
    private readonly List<string> _missing = [];
    private readonly List<string> _unconverged = [];

    /// <summary>Waits for the job.</summary>
    public async Task Add(int version, string id, JobDesk jobs, CancellationToken cancellation)
    {
        Job job = await jobs.Follow(id, cancellation).LastAsync(cancellation);
        FinishedJob opened = await jobs.Open(id);
        FitNote fit = opened.Manifest.Fit!;
        DateOnly reference = fit.Observations[^1].Last;
        if (job.State != Job.Types.State.Succeeded)
        {
            _missing.Add(Dates.Format(reference));
            return;
        }

        FitResult result = (await opened.ReadFit())!.Result;
        _unconverged.AddRange(result.Diagnostics.Converged ? [] : [Dates.Format(reference)]);
        foreach (
            (int index, Observation target) in fit
                .Targets.Index()
                .TakeWhile(target => target.Index < ScoredPeriods || DaysTo(target.Item) <= ScoredDays)
        )
        {
            if (Scoring.CountIn(target, known) is { } count)
            {
                Score ours = Scoring.Of(
                    ResultParts.StatisticsAt(result.Predictions, fit.Observations.Count + index).Quantiles,
                    count
                );
                Score flat = Scoring.Of(Scoring.NoChange(fit.Observations, target, index + 1), count);
                int weeks = (DaysTo(target) + 6) / 7;
                bool isShort = DaysTo(fit.Targets[0]) <= 7;
                _rows.Add(
                    (
                        isShort ? weeks : index + 1,
                        isShort ? $"{(7 * weeks) - 6} to {7 * weeks} days" : Wording.Count(index + 1, "period"),
                        new Scores.Types.Row
                        {
                            Version = version,
                            ReferenceDate = Dates.Format(reference),
                            Horizon = index + 1,
                            TargetEndDate = Dates.Format(target.Last),
                            Observed = count,
                            Median = ours.Median,
                            Wis = ours.IntervalScore,
                            Within50 = ours.IsWithin50,
                            Within95 = ours.IsWithin95,
                            NoChangeWis = flat.IntervalScore,
                            NoChangeWithin50 = flat.IsWithin50,
                            NoChangeWithin95 = flat.IsWithin95,
                        }
                    )
                );
            }
        }

        int DaysTo(Observation target) => target.Last.DayNumber - reference.DayNumber;
    }

    public Scores ToMessage()
    {
        var scores = new Scores { Rows = { _rows.Select(entry => entry.Row) } };
        scores.Summaries.AddRange(
            _rows
                .OrderBy(entry => entry.Ahead)
                .GroupBy(entry => entry.Label, entry => entry.Row)
                .Select(rows => Summarise(rows.Key, [.. rows]))
        );
        scores.Summaries.AddRange(_rows.Count > 0 ? [Summarise("all", [.. scores.Rows])] : []);
        scores.Warnings.AddRange(
            _missing.Count > 0
                ? [$"warning: the fits up to {Wording.List(_missing)} failed or were cancelled, and are not scored"]
                : []
        );
        scores.Warnings.AddRange(
            _unconverged.Count > 0
                ? [$"warning: the fits up to {Wording.List(_unconverged)} had not converged, and are scored all the same"]
                : []
        );
        return scores;
    }

    private static Scores.Types.Summary Summarise(string ahead, Scores.Types.Row[] rows) =>
        new()
        {
            Ahead = ahead,
            Forecasts = rows.Length,
            Wis = rows.Average(row => row.Wis),
            NoChangeWis = rows.Average(row => row.NoChangeWis),
            Coverage50 = rows.Average(row => row.Within50 ? 1 : 0),
            Coverage95 = rows.Average(row => row.Within95 ? 1 : 0),
            NoChangeCoverage95 = rows.Average(row => row.NoChangeWithin95 ? 1 : 0),
        };
}
