using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>The last round of a fit: its draws predict the counts, and it is judged.</summary>
internal sealed class FitConclusion(Fit fit, SmcSampler population)
{
    private const int MostPredictors = 4_096;
    private const int PriorDraws = 16_384;
    private const double NotableFailures = 0.05;

    private readonly Particles _draws = DrawOrder.Spread(Particles.Join(population.Draws));

    /// <summary>By draw and distribution.</summary>
    public double[] Levels => Array.ConvertAll(_draws.Points, Particles.LevelOf);

    public ParticleTask[] Tasks() =>
        SmcSampler.Split(
            new ParticleTask(
                ParticleTaskKind.Predict,
                population.State.Round,
                First: 0,
                _draws.Pick(Enumerable.Range(0, Math.Min(MostPredictors, _draws.Count)))
            )
        );

    public FitResult Finish(IReadOnlyList<ParticleResult> replies)
    {
        int periods = fit.Observations.Count + fit.Targets.Count;
        List<double> statistics = [];
        List<(double, double)> shares = [];
        double cases = fit.Observations.Sum(row => row.Count);
        for (int period = 0; period < periods; period++)
        {
            double[] counts = Predictions(replies, period, periods);
            statistics.AddRange(Statistics.Of(counts));
            if (period < fit.Observations.Count)
            {
                double seen = fit.Observations[period].Count,
                    all = Math.Max(1, counts.Length);
                shares.Add((counts.Count(count => count < seen) / all, counts.Count(count => count <= seen) / all));
            }
            else if (counts.Length > 0)
            {
                cases += Statistics.Quantile([.. counts.Order()], 0.5);
            }
        }

        (Convergence convergence, PosteriorPredictiveCheck check, SmcState state) = (
            Convergence.Of(population.Draws),
            new PosteriorPredictiveCheck(shares),
            population.State
        );
        var diagnostics = new Diagnostics
        {
            Converged = convergence.Holds && !population.WasCutShort,
            Particles = fit.Particles,
            Draws = _draws.Count,
            Stages = state.Stages,
            Evaluations = state.Effort.Evaluations,
            Acceptance =
                (double)(state.Effort.IndependenceMovesTaken + state.Effort.EvolutionMovesTaken) / (state.Effort.IndependenceMoves + state.Effort.EvolutionMoves),
            RHat = convergence.RHat,
            EffectiveDraws = convergence.EffectiveDraws,
            LogEvidence = state.LogEvidence,
            Coverage = check.Coverage,
            ResidualCorrelation = check.ResidualCorrelation,
        };
        var checks = new PosteriorChecks(fit, new Posterior([.. fit.Arm.Model.Levels.Select(level => level.Name)], Levels));
        return new FitResult
        {
            Diagnostics = diagnostics,
            Marginals = Marginals.Of(fit.Arm.Model, SmcSampler.Prior(fit, PriorDraws), _draws),
            Predictions = [.. statistics],
            R0 = checks.R0(),
            Warnings =
            [
                .. Warnings(diagnostics, check, replies),
                .. PriorChecks.Warnings(fit.Arm.Model, _draws),
                .. checks.Warnings(cases),
            ],
        };
    }

    private static double[] Predictions(IReadOnlyList<ParticleResult> replies, int period, int periods)
    {
        List<double> counts = new(MostPredictors);
        foreach (ParticleResult reply in replies)
        {
            for (int place = period; place < reply.Predictions.Length; place += periods)
            {
                counts.Add(reply.Predictions[place]);
            }
        }

        counts.RemoveAll(double.IsNaN);
        return [.. counts];
    }

    private IEnumerable<string> Warnings(Diagnostics diagnostics, PosteriorPredictiveCheck check, IReadOnlyList<ParticleResult> replies)
    {
        if (!diagnostics.Converged)
        {
            yield return $"the fit has not converged (R-hat {Wording.Number(Math.Round(diagnostics.RHat, 2))}), so its "
                + $"intervals cannot be trusted; "
                + "fit fewer parameters, narrow their priors, or raise 'particles'";
        }

        if (check.Complaint is { } complaint)
        {
            yield return $"{complaint}, so its forecast is surer than it should be; check 'time.start', the fixed parameters and the priors"
                + (fit.Arm.Model.Dispersion is null ? ", or use 'likelihood: negative-binomial'" : "");
        }

        if (population.State.PriorFailures > NotableFailures)
        {
            yield return $"{Math.Round(100 * population.State.PriorFailures)} % of the draws from the priors could not be "
                + $"run, and the fit rules them out; in the first, {population.FailureReason}";
        }

        if (replies.FirstOrDefault(reply => reply.Effort.Failures > 0) is { } failed)
        {
            yield return $"{Wording.Count(replies.Sum(reply => reply.Effort.Failures))} of "
                + $"{Wording.Count(replies.Sum(reply => reply.Effort.Evaluations))} "
                + $"draws stop before the forecast ends, which leaves them out from then on; in the first, {failed.FailureReason}";
        }
    }
}
