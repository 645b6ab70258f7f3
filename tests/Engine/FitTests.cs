using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Summaries;
using Fit = ZikaCluster.Models.Scenarios.Fit;

namespace ZikaCluster.Tests.Engine;

public class FitTests
{
    private const string Poissonian = "likelihood: poisson, particles: 512";
    private static readonly int[] Counts = [21, 30, 25, 19, 27, 33, 22, 26];

    [Theory]
    [InlineData(0.3)]
    [InlineData(7.5)]
    [InlineData(1e5)]
    [InlineData(double.PositiveInfinity)]
    public void The_likelihood_is_the_textbook_one(double size)
    {
        double[] counts = [0, 1, 1, 4, 9, 30, 31, 700, 5_000],
            means = [0.2, 3, 0.01, 4, 20, 28, 100, 650, 5_100];
        double expected = counts
            .Zip(means, (count, mean) =>
                double.IsFinite(size)
                    ? NegativeBinomial.PMFLn(size, size / (size + mean), (int)count)
                    : Poisson.PMFLn(mean, (int)count)
            )
            .Sum();

        Near.Equal(expected, new CountLikelihood(counts).Log([.. means, .. new double[7]], size), 1e-8);
    }

    [Fact]
    public void A_gamma_prior_and_Poisson_counts_give_the_closed_form_posterior_evidence_and_forecast()
    {
        (double shape, double rate) = (2 + Counts.Sum(), 0.5 + (7 * Counts.Length));
        double evidence =
            Counts.Sum(count => (count * Math.Log(7)) - SpecialFunctions.FactorialLn(count))
            + (2 * Math.Log(0.5))
            + SpecialFunctions.GammaLn(shape)
            - (shape * Math.Log(rate));
        var next = new NegativeBinomial(shape, rate / (rate + 7));

        var fitted = new Fitted(Fitted.Weekly("rate: gamma(2, 2)", Counts, "likelihood: poisson"));

        Assert.All([0.025, 0.5, 0.975], level =>
            Near.Equal(Gamma.InvCDF(shape, rate, level), fitted.Quantile("rate", level, members: 500), 0.008)
        );
        Near.Equal(evidence, fitted.Result.Diagnostics.LogEvidence, 0, absolute: 0.15);
        Near.Equal(shape / rate * 7, fitted.Result.Predictions[Counts.Length * Statistics.Length], 0.01);
        Near.Equal(
            Math.Sqrt(next.Variance),
            fitted.Result.Predictions[(Counts.Length * Statistics.Length) + Statistics.Sd],
            0.04
        );
        Assert.Equal((true, 0), (fitted.Result.Diagnostics.Converged, fitted.Result.Warnings.Count));
    }

    [Fact]
    public void Two_equally_good_modes_each_keep_half_of_the_draws()
    {
        var fitted = new Fitted(Fitted.Weekly("idle: uniform(-5, 5), rate: idle ^ 2", Counts, "likelihood: poisson"));

        Near.Equal(-Math.Sqrt(Counts.Average() / 7), fitted.Quantile("idle", 0.25), 0.01);
        Near.Equal(Math.Sqrt(Counts.Average() / 7), fitted.Quantile("idle", 0.75), 0.01);
    }

    [Fact]
    public void A_fit_restored_from_its_checkpoint_after_every_round_has_the_same_bits()
    {
        Fit fit = Fitted.Weekly("rate: uniform(0, 20)", Counts, "particles: 256");

        Assert.Equal(new Fitted(fit).Levels, new Fitted(fit, restartsEachRound: true).Levels);
    }

    [Theory]
    [InlineData("rate: uniform(0, 3.4)", "presses on its prior's upper bound, 3.4")]
    [InlineData("rate: loguniform(3.8, 100)", "presses on its prior's lower bound, 3.8")]
    [InlineData("rate: lognormal(0.6, 0.2)", "presses into the far upper tail")]
    [InlineData("rate: uniform(0, 20), idle: normal(0, 1)", "the data say nothing about idle:")]
    [InlineData("rate: 1 * uniform(-20, 20)", "of the draws from the priors could not be run")]
    public void A_prior_that_decides_the_posterior_is_named(string parameters, string expected) =>
        Assert.Contains(expected, Assert.Single(new Fitted(Fitted.Weekly(parameters, Counts, Poissonian)).Result.Warnings));

    [Theory]
    [InlineData("likelihood: poisson")]
    [InlineData("likelihood: negative-binomial")]
    public void A_steady_model_cannot_follow_a_wave(string likelihood)
    {
        IEnumerable<int> wave = Enumerable.Range(0, 30).Select(week => (int)(300 * Math.Exp(-Math.Pow((week - 15) / 5.0, 2))));

        Assert.Contains(
            new Fitted(Fitted.Weekly("rate: loguniform(0.1, 100)", wave, $"{likelihood}, particles: 256")).Result.Warnings,
            warning => warning.StartsWith("the model cannot follow the data", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_posterior_of_countless_slivers_is_reported_as_not_converged()
    {
        var fitted = new Fitted(
            Fitted.Weekly(
                "idle: uniform(0, 1), rate: 1e7 * (1.5 + sin(1e6 * idle))",
                [100_000_000, 100_000_000],
                "likelihood: poisson, particles: 256"
            )
        );

        Assert.False(fitted.Result.Diagnostics.Converged);
        Assert.StartsWith("the fit has not converged", fitted.Result.Warnings[0]);
    }

    [Fact]
    public void Priors_under_which_nothing_runs_end_the_fit_with_the_reason() =>
        Assert.Contains(
            "but must be at least 0",
            Assert.Throws<FitException>(() => new Fitted(Fitted.Weekly("rate: -1 * uniform(1, 2)", Counts))).Message
        );

    [Fact]
    public void Ninety_percent_intervals_cover_the_values_that_simulated_outbreaks_were_drawn_with()
    {
        const string Growth =
            "parameters: { r: 0, X_0: 1 }\ncompartments: { X: X_0 }\nflows: { grow: { to: X, rate: r * X } }\n"
            + "outputs: { cases: incidence(grow) }";
        var random = new Random(6);
        int covered = 0;
        for (int outbreak = 0; outbreak < 30; outbreak++)
        {
            (double r, double first) = (0.02 + (0.06 * random.NextDouble()), 5 + (45 * random.NextDouble()));
            int[] counts =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(week =>
                        Poisson.Sample(
                            random,
                            Gamma.Sample(random, 10, 10) * first * Math.Exp(7 * r * week) * (Math.Exp(7 * r) - 1)
                        )
                    ),
            ];

            var fitted = new Fitted(
                Fitted.Weekly(
                    "r: uniform(0.02, 0.08), X_0: uniform(5, 50)",
                    counts,
                    "dispersion: 10, particles: 256, horizons: 1",
                    Growth
                )
            );

            covered += new[] { (Name: "r", Value: r), (Name: "X_0", Value: first) }.Count(truth =>
                fitted.Quantile(truth.Name, 0.05) < truth.Value && truth.Value < fitted.Quantile(truth.Name, 0.95)
            );
        }

        Assert.InRange(covered, 47, 59);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.97)]
    [InlineData(3)]
    public void The_interval_score_is_the_weighted_sum_over_central_intervals(double count)
    {
        // Bracher et al. (2021), equation 1, for a forecast that is uniform from 0 to 1.
        double[] alphas = [.. Statistics.Levels.Take(11).Select(level => 2 * level)];
        double expected =
            (
                (Math.Abs(count - 0.5) / 2)
                + alphas.Sum(alpha => alpha / 2 * (1 - alpha + (2 / alpha * Math.Max(0, count - 1 + (alpha / 2)))))
            ) / 11.5;

        Score score = Scoring.Of(Statistics.Levels, count);

        Near.Equal(expected, score.IntervalScore, 1e-12);
        Assert.Equal((count < 0.75, count < 0.975), (score.IsWithin50, score.IsWithin95));
    }

    [Fact]
    public void No_change_is_the_last_count_give_or_take_the_past_changes()
    {
        Fit fit = Fitted.Weekly("rate: uniform(0, 9)", [10, 13, 10, 13]);

        double[] quantiles = Scoring.NoChange(fit.Observations, fit.Targets[3], horizon: 4);

        Assert.Equal((13 - 6, 13, 13 + 6), (quantiles[0], quantiles[11], quantiles[^1]));
        Assert.Null(Scoring.CountIn(fit.Targets[0], fit.Observations));
    }

    [Fact]
    public void An_endemic_fit_may_count_more_cases_than_there_are_people()
    {
        const string Sirs = """
            parameters: { beta: 0.3, gamma: 0.2, w: 0.01 }
            compartments: { S: 6667, I: { initial: 159, infected: true }, R: 3174 }
            flows:
              infection: { from: S, to: I, rate: beta * S * I / 10000, infection: true }
              recovery: { from: I, to: R, rate: gamma * I }
              waning: { from: R, to: S, rate: w * R }
            outputs: { cases: incidence(infection) }
            """;

        var fitted = new Fitted(
            Fitted.Weekly("beta: 'uniform(0.25, 0.35)'", Enumerable.Range(0, 48).Select(week => 207 + (week % 2 * 30)), model: Sirs)
        );

        Assert.DoesNotContain(fitted.Result.WarningCodes, code => code is "more-cases-than-people" or "nearly-everyone-infected");
    }

    [Fact]
    public void A_fit_whose_limits_hold_every_count_is_still_told_when_it_is_far_from_the_last()
    {
        var fitted = new Fitted(Fitted.Weekly("rate: 'uniform(1, 200)'", [900, 1200, 700, 1000, 800, 1100, 40, 30, 35]));

        Assert.Contains("far-from-last-counts", fitted.Result.WarningCodes);
    }
}
