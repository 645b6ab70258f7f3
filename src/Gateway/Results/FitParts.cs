using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Fitting;
using ZikaCluster.Grains.Fits;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Fitting;
using ZikaCluster.Models.Text;
using Marginal = ZikaCluster.Api.V1.Marginal;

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
                select new Marginal
                {
                    Name = name,
                    Logarithmic = marginal.IsLogarithmic,
                    Prior = Describe(marginal.Prior),
                    Posterior = Describe(marginal.Posterior),
                },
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

    private static Marginal.Types.Histogram Describe(Histogram histogram) =>
        new()
        {
            Low = histogram.Low,
            High = histogram.High,
            Shares = { histogram.Shares },
        };

    private static FitDiagnostics Describe(Diagnostics diagnostics, IReadOnlyDictionary<string, long> silos) =>
        new()
        {
            Converged = diagnostics.Converged,
            Particles = diagnostics.Particles,
            Draws = diagnostics.Draws,
            Stages = diagnostics.Stages,
            Evaluations = diagnostics.Evaluations,
            Acceptance = diagnostics.Acceptance,
            RHat = diagnostics.RHat,
            EffectiveDraws = diagnostics.EffectiveDraws,
            LogEvidence = diagnostics.LogEvidence,
            Coverage = diagnostics.Coverage,
            ResidualCorrelation = diagnostics.ResidualCorrelation,
            Silos = { silos.ToDictionary() },
        };
}
