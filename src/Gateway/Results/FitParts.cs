using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns a stored fit into the API's message.</summary>
internal static class FitParts
{
    public static FitResults Of(JobManifest manifest, StoredFit stored)
    {
        (FitNote fit, FitResult result) = (manifest.Fit!, stored.Result);
        return new FitResults
        {
            Observes = fit.Observes,
            Location = fit.Location,
            Fitted = { fit.Observations.Select((row, index) => RowOf(row, index, row.Count)) },
            Forecast = { fit.Targets.Select((row, index) => RowOf(row, fit.Observations.Count + index, double.NaN)) },
            Diagnostics = Describe(result.Diagnostics, stored.Silos),
            R0 = result.R0 is { Length: > 0 } r0 ? ResultParts.StatisticsAt(r0, 0) : null,
            Marginals =
            {
                from name in manifest.Parameters
                join marginal in result.Marginals on name equals marginal.Name
                select Messages.Of(marginal),
            },
        };

        CountRow RowOf(Observation row, int index, double count) =>
            new()
            {
                FirstDate = Dates.Format(row.First),
                LastDate = Dates.Format(row.Last),
                Count = count,
                Predicted = ResultParts.StatisticsAt(result.Predictions, index),
            };
    }

    /// <summary>Those of the fit itself, and whether the members outnumber its draws.</summary>
    public static IEnumerable<string> Warnings(JobManifest manifest, FitResult result) =>
        manifest.Members > result.Diagnostics.Draws
            ?
            [
                .. result.Warnings,
                $"the fit has {Wording.Count(result.Diagnostics.Draws)} draws, and the members past that many repeat them; "
                    + $"raise the fit's 'particles' for more",
            ]
            : result.Warnings;

    private static FitDiagnostics Describe(Diagnostics diagnostics, IReadOnlyDictionary<string, long> silos)
    {
        FitDiagnostics message = Messages.Of(diagnostics);
        message.Silos.Add(silos.ToDictionary());
        return message;
    }
}
