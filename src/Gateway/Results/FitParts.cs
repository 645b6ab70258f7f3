using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns a stored fit into the API's message.</summary>
internal static class FitParts
{
    public static FitResults Of(JobManifest manifest, StoredFit stored)
    {
        FitNote fit = manifest.Fit!;
        FitResult result = stored.Result;
        return new FitResults
        {
            Observes = fit.Observes,
            Location = fit.Location,
            Fitted = { fit.Observations.Select(FittedRow) },
            Forecast = { fit.Targets.Select(ForecastRow) },
            Diagnostics = Describe(result.Diagnostics, stored.Silos),
            R0 = result.R0 is { Length: > 0 } r0 ? ResultParts.StatisticsAt(r0, 0) : null,
            Drifting = { fit.Drifting ?? [] },
            Filtered = fit.Drifting is { Count: > 0 } || manifest.Repeats is not null,
            Combined = fit.IsCombined,
            Reported = { fit.Reported ?? [] },
            Rt = RtAt(fit.Observations.Count),
            ChanceOfGrowth = result.Rt?.ChanceOfGrowth ?? 0,
            Record = { Record(fit, result) },
            Marginals =
            {
                from name in manifest.Parameters
                join marginal in result.Marginals on name equals marginal.Name
                select Messages.Of(marginal),
            },
        };

        CountRow FittedRow(Observation row, int index)
        {
            CountRow message = RowOf(row, index, row.Count);
            message.Rt = RtAt(index);
            return message;
        }

        CountRow ForecastRow(Observation row, int index)
        {
            CountRow message = RowOf(row, fit.Observations.Count + index, double.NaN);
            var courses = (result.Samples ?? []).Chunk(fit.Targets.Count);
            message.Samples.AddRange(courses.Select(course => course[index]));
            return message;
        }

        Statistics? RtAt(int index) => result.Rt is { } rt ? ResultParts.StatisticsAt(rt.Statistics, index) : null;

        CountRow RowOf(Observation row, int index, double count) =>
            new()
            {
                FirstDate = Dates.Format(row.First),
                LastDate = Dates.Format(row.Last),
                Count = count,
                Location = fit.Locations?.ElementAtOrDefault(row.Cell) ?? "",
                Predicted = ResultParts.StatisticsAt(result.Predictions, index),
            };
    }

    // A count that is still growing is no truth to score against.
    private static IEnumerable<Skill> Record(FitNote fit, FitResult result)
    {
        int unsettled = (fit.Reported ?? []).SkipWhile(share => share == 1).Count();
        Observation[] known = [.. fit.Observations.SkipLast(unsettled)];
        DateOnly first = Models.Scenarios.Backtest.FirstCut(known);
        List<Scorecard> cards = [];
        foreach (PastForecast past in result.PastForecasts ?? [])
        {
            Observation[] fitted = [.. fit.Observations.Take(past.Observations)];
            if (fitted[^1].Last >= first)
            {
                var targets = Targets.Usual(fitted[^1].Last, fit.Period!);
                cards.Add(Scorecard.Of(fitted, targets, past.Predictions, known));
            }
        }

        return ScoreParts.Of(cards).Summaries.Select(Messages.SkillOf);
    }

    private static FitDiagnostics Describe(Diagnostics diagnostics, IReadOnlyDictionary<string, long> silos)
    {
        FitDiagnostics message = Messages.Of(diagnostics);
        message.Silos.Add(silos.ToDictionary());
        return message;
    }
}
