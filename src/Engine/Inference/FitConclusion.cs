using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>The last round of a fit: its draws predict the counts, and it is judged.</summary>
internal sealed class FitConclusion(Fit fit, SmcSampler sampler)
{
    private const int MostPredictors = 4_096;
    private const int PriorDraws = 16_384;

    private readonly Model _model = fit.Arm.Model;
    private readonly Particles _draws = DrawOrder.Spread(Particles.Join(sampler.Draws));

    public Posterior Posterior => _draws.ToPosterior(_model);

    public ParticleTask[] Tasks()
    {
        Particles predictors = _draws.Pick(Enumerable.Range(0, Math.Min(MostPredictors, _draws.Count)));
        return SmcSampler.Split(new ParticleTask(ParticleTaskKind.Predict, sampler.State.Round, First: 0, predictors));
    }

    public FitResult Finish(IReadOnlyList<ParticleResult> results)
    {
        int periods = fit.Observations.Count + fit.Targets.Count;
        List<double> statistics = [];
        List<PredictiveRank> ranks = [];
        double cases = fit.Observations.Sum(row => row.Count);
        for (int period = 0; period < periods; period++)
        {
            double[] counts = Predictions(results, period, periods);
            statistics.AddRange(Statistics.Of(counts));
            if (period < fit.Observations.Count)
            {
                ranks.Add(PredictiveRank.Of(fit.Observations[period].Count, counts));
            }
            else if (counts.Length > 0)
            {
                cases += Statistics.Median(counts);
            }
        }

        var predictive = new PosteriorPredictiveCheck([.. fit.RowsByCell().Select(row => ranks[row])]);
        Diagnostics diagnostics = Diagnose(predictive);
        var checks = new PosteriorChecks(fit, Posterior);
        Finding[] warnings =
        [
            .. Warnings(diagnostics, predictive, LastCountsCheck.Of(fit, statistics), results),
            .. PriorChecks.Warnings(_model, _draws),
            .. checks.Warnings(cases),
        ];
        return new FitResult
        {
            Diagnostics = diagnostics,
            Marginals = Marginals.Of(_model, SmcSampler.Prior(fit, PriorDraws), _draws),
            Predictions = [.. statistics],
            R0 = checks.R0(),
            Samples = fit.Forecast == ForecastMethod.Combined ? Samples(results, periods) : null,
            Warnings = StoredWarnings.Texts(warnings),
            WarningCodes = StoredWarnings.Codes(warnings),
        };
    }

    private double[] Samples(IReadOnlyList<ParticleResult> results, int periods)
    {
        IEnumerable<double[]> paths = results.SelectMany(result => result.Predictions.Chunk(periods));
        return FitResult.SamplesOf(paths.Select(path => path[fit.Observations.Count..]));
    }

    private static double[] Predictions(IReadOnlyList<ParticleResult> results, int period, int periods)
    {
        List<double> counts = new(MostPredictors);
        foreach (ParticleResult result in results)
        {
            for (int place = period; place < result.Predictions.Length; place += periods)
            {
                counts.Add(result.Predictions[place]);
            }
        }

        counts.RemoveAll(double.IsNaN);
        return [.. counts];
    }

    private Diagnostics Diagnose(PosteriorPredictiveCheck predictive)
    {
        var convergence = Convergence.Of(sampler.Draws);
        SmcState state = sampler.State;
        return new Diagnostics
        {
            Converged = convergence.Holds && !sampler.WasCutShort,
            Particles = fit.Particles,
            Draws = _draws.Count,
            Stages = state.Stages,
            Evaluations = state.Effort.Evaluations,
            Acceptance = state.Effort.Acceptance,
            RHat = convergence.RHat,
            EffectiveDraws = convergence.EffectiveDraws,
            LogEvidence = state.LogEvidence,
            Coverage = predictive.Coverage,
            ResidualCorrelation = predictive.ResidualCorrelation,
        };
    }

    private IEnumerable<Finding> Warnings(
        Diagnostics diagnostics,
        PosteriorPredictiveCheck predictive,
        Finding? farFromLastCounts,
        IReadOnlyList<ParticleResult> results
    )
    {
        if (!diagnostics.Converged)
        {
            yield return Findings.FitNotConverged(diagnostics.RHat);
        }

        if (farFromLastCounts is not null)
        {
            yield return farFromLastCounts;
        }

        if (predictive.Warning(isPoisson: _model.Dispersion is null) is { } misfit)
        {
            yield return misfit;
        }

        if (sampler.State.PriorFailures > Effort.NotableFailures)
        {
            yield return Findings.PriorDrawsFail(sampler.State.PriorFailures, sampler.FailureReason);
        }

        if (results.FirstOrDefault(result => result.Effort.Failures > 0) is { } failed)
        {
            var effort = Effort.Of(results);
            yield return Findings.ForecastDrawsFail(effort.Failures, effort.Evaluations, failed.FailureReason);
        }
    }
}
