using ZikaCluster.Engine.Draws;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Fitting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Engine.Fitting;

/// <summary>The last round of a fit: its draws predict the counts, and it is judged.</summary>
internal sealed class FitConclusion(Fit fit, Population population)
{
    private const int MostPredictors = 4_096;
    private const int PriorDraws = 16_384;
    private const double NotableFailures = 0.05;

    private readonly Particles _draws = DrawOrder.Spread(Particles.Join(population.Draws));

    /// <summary>By draw and distribution.</summary>
    public double[] Levels => Array.ConvertAll(_draws.Points, Particles.LevelOf);

    public Errand[] Errands() =>
        Population.Split(
            new Errand(
                ErrandKind.Predict,
                population.Course.Round,
                First: 0,
                _draws.Pick(Enumerable.Range(0, Math.Min(MostPredictors, _draws.Count)))
            )
        );

    public FitResult Finish(IReadOnlyList<ErrandReply> replies)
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

        (Convergence convergence, Adequacy adequacy, Course course) = (
            Convergence.Of(population.Draws),
            new Adequacy(shares),
            population.Course
        );
        var diagnostics = new Diagnostics
        {
            Converged = convergence.Holds && !population.WasCutShort,
            Particles = fit.Particles,
            Draws = _draws.Count,
            Stages = course.Stages,
            Evaluations = course.Effort.Evaluations,
            Acceptance =
                (double)(course.Effort.LeapsTaken + course.Effort.HopsTaken) / (course.Effort.Leaps + course.Effort.Hops),
            RHat = convergence.RHat,
            EffectiveDraws = convergence.EffectiveDraws,
            LogEvidence = course.LogEvidence,
            Coverage = adequacy.Coverage,
            ResidualCorrelation = adequacy.ResidualCorrelation,
        };
        var checks = new PosteriorChecks(fit, new Posterior([.. fit.Arm.Model.Levels.Select(level => level.Name)], Levels));
        return new FitResult
        {
            Diagnostics = diagnostics,
            Marginals = Marginals.Of(fit.Arm.Model, Population.Prior(fit, PriorDraws), _draws),
            Predictions = [.. statistics],
            R0 = checks.R0(),
            Warnings =
            [
                .. Warnings(diagnostics, adequacy, replies),
                .. PriorChecks.Warnings(fit.Arm.Model, _draws),
                .. checks.Warnings(cases),
            ],
        };
    }

    private static double[] Predictions(IReadOnlyList<ErrandReply> replies, int period, int periods)
    {
        List<double> counts = new(MostPredictors);
        foreach (ErrandReply reply in replies)
        {
            for (int place = period; place < reply.Predictions.Length; place += periods)
            {
                counts.Add(reply.Predictions[place]);
            }
        }

        counts.RemoveAll(double.IsNaN);
        return [.. counts];
    }

    private IEnumerable<string> Warnings(Diagnostics diagnostics, Adequacy adequacy, IReadOnlyList<ErrandReply> replies)
    {
        if (!diagnostics.Converged)
        {
            yield return $"the fit has not converged (R-hat {Wording.Number(Math.Round(diagnostics.RHat, 2))}), so its "
                + $"intervals cannot be trusted; "
                + "fit fewer parameters, narrow their priors, or raise 'particles'";
        }

        if (adequacy.Complaint is { } complaint)
        {
            yield return $"{complaint}, so its forecast is surer than it should be; check 'time.start', the fixed parameters and the priors"
                + (fit.Arm.Model.Dispersion is null ? ", or use 'likelihood: negative-binomial'" : "");
        }

        if (population.Course.PriorFailures > NotableFailures)
        {
            yield return $"{Math.Round(100 * population.Course.PriorFailures)} % of the draws from the priors could not be "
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
