using ZikaCluster.Api.V1;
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
            Marginals =
            {
                from name in manifest.Parameters
                join marginal in result.Marginals on name equals marginal.Name
                select Messages.Of(marginal),
            },
        };

        CountRow FittedRow(Observation row, int index) => RowOf(row, index, row.Count);

        CountRow ForecastRow(Observation row, int index) => RowOf(row, fit.Observations.Count + index, double.NaN);

        CountRow RowOf(Observation row, int index, double count) =>
            new()
            {
                FirstDate = Dates.Format(row.First),
                LastDate = Dates.Format(row.Last),
                Count = count,
                Predicted = ResultParts.StatisticsAt(result.Predictions, index),
            };
    }

    private static FitDiagnostics Describe(Diagnostics diagnostics, IReadOnlyDictionary<string, long> silos)
    {
        FitDiagnostics message = Messages.Of(diagnostics);
        message.Silos.Add(silos.ToDictionary());
        return message;
    }
}
