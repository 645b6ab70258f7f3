using System.Text.Json;
using MathNet.Numerics.Distributions;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

public class FilterTests
{
    private const string Drift = "drift: { rate: { sd: 0.3, reverts: 0.2, jumps: 0.1, jump_sd: 0.8 } }";
    private const int Missing = -1;
    private static readonly int[] Counts = [21, 30, 25, 49, Missing, 63, 41, 26, 0, 19];
    private static readonly int[] Wave = [2, 1, 4, 6, 5, 12, 17, 31, 38, 66, 80, 121, 130, 118, 135, 96, 88, 61];

    [Theory]
    [InlineData("likelihood: poisson", double.PositiveInfinity, 1)]
    [InlineData("dispersion: 8", 8, 1)]
    [InlineData("dispersion: 8, reported: [0.4]", 8, 0.4)]
    public void The_likelihood_the_forecast_and_the_histories_are_those_of_an_exact_sum(
        string keys, double size, double lastShare
    )
    {
        // A count of 0 among such means is beyond Poisson noise, and beyond any filter.
        int[] counts = double.IsFinite(size) ? Counts : Counts[..^2];
        var exact = new GridFilter(counts, size, lastShare);
        Scenario scenario = Weekly(
            $"parameters: {{ rate: 4 }}\noutputs: [rate]\nmembers: 8000", counts, $"{keys}, {Drift}, particles: 32768"
        );

        var fitted = new Fitted(scenario.Fit);
        var members = new Solved(scenario.Baseline, posterior: fitted.Posterior);

        Near.Equal(exact.LogLikelihood, fitted.Result.Diagnostics.LogEvidence, 0, absolute: 0.1);
        Near.Equal(7 * exact.MeanRate(counts.Length), fitted.Result.Predictions[(counts.Length - 1) * Statistics.Length], 0.025);
        Assert.All(Enumerable.Range(0, counts.Length + 2), week =>
            Near.Equal(exact.MeanRate(week), members.Band("rate", (7 * week) + 3)[Statistics.Mean], 0.04, what: $"week {week}")
        );
        Assert.Empty(fitted.Result.Warnings);
    }

    [Fact]
    public void A_fixed_value_beside_a_drift_of_no_size_has_its_closed_form_posterior()
    {
        int[] counts = [21, 30, 25, 19];
        (double shape, double rate) = (2 + counts.Sum(), 0.5 + 28);

        var fitted = new Fitted(
            Fitted.Weekly("rate: gamma(2, 2)", counts, "likelihood: poisson, drift: { rate: { sd: 0 } }, particles: 32768")
        );

        Assert.All(
            [0.05, 0.5, 0.95], level => Near.Equal(Gamma.InvCDF(shape, rate, level), fitted.Quantile("rate", level), 0.02)
        );
    }

    [Fact]
    public void A_restart_after_every_round_changes_no_byte()
    {
        Fit fit = Outbreak(Wave).Fit;

        AssertSame(new Fitted(fit), new Fitted(fit, restartsEachRound: true));
    }

    [Fact]
    public void A_filter_goes_on_from_an_earlier_one_to_the_same_bytes_unless_its_settled_counts_have_changed()
    {
        var earlier = new Fitted(Outbreak(Wave[..14]).Fit);
        int[] lateRevision = [.. Wave[..12], 150, .. Wave[13..]];
        int[] earlyRevision = [.. Wave[..3], 9, .. Wave[4..]];

        var wentOn = new Fitted(Outbreak(lateRevision).Fit, earlier: earlier);
        var startedAgain = new Fitted(Outbreak(earlyRevision).Fit, earlier: earlier);

        Assert.Equal((10, 0), (wentOn.FirstPosition, startedAgain.FirstPosition));
        AssertSame(new Fitted(Outbreak(lateRevision).Fit), wentOn);
    }

    [Fact]
    public void A_filter_of_over_a_year_also_goes_on_to_the_same_bytes()
    {
        int[] counts = [.. Enumerable.Range(0, 70).Select(week => 25 + (week % 7))];
        Fit Of(int weeks) => Weekly("parameters: { rate: 4 }", counts[..weeks], $"{Drift}, particles: 1024", days: 600).Fit;

        AssertSame(new Fitted(Of(70)), new Fitted(Of(70), earlier: new Fitted(Of(60))));
    }

    [Fact]
    public void Arms_share_each_members_past_and_its_drift_to_come()
    {
        const int LastCount = 18 * 7;
        Scenario scenario = Outbreak(
            Wave,
            """
            outputs: [cases, beta_h, humans]
            members: 40
            trajectories: 40
            what_if:
              nets: { interventions: { nets: { from: 2026-05-10, multiply: { beta_h: 0.5 } } } }
            """
        );
        var fitted = new Fitted(scenario.Fit);

        Solved[] arms = [.. scenario.Arms.Select(arm => new Solved(arm.Arm, posterior: fitted.Posterior))];

        Assert.All(Enumerable.Range(0, 40), member =>
        {
            Assert.Equal(arms[0].Series("cases", member)[..LastCount], arms[1].Series("cases", member)[..LastCount]);
            Assert.Equal(arms[0].At("beta_h", 170, member) / 2, arms[1].At("beta_h", 170, member));
            Assert.NotEqual(arms[0].At("beta_h", 170, member), arms[0].At("beta_h", 177, member));
            Assert.True(arms[1].Series("cases", member).Sum() < arms[0].Series("cases", member).Sum());
            Near.Equal(60_000, arms[0].At("humans", 200, member), 1e-9);
            Near.Equal(Wave.Sum(), arms[0].Series("cases", member)[..(LastCount + 1)].Sum(), 0.35);
        });
        Assert.InRange(fitted.Result.Rt.ChanceOfGrowth, 0, 0.3);
    }

    [Theory]
    [InlineData("early: { interventions: { nets: { from: 2026-05-09, multiply: { beta_h: 0.5 } } } }")]
    [InlineData("early: { interventions: { nets: { from: 'uniform(120, 200)', multiply: { beta_h: 0.5 } } } }")]
    [InlineData("early: { interventions: { nets: { when: I > 5, for: 9, multiply: { beta_h: 0.5 } } } }")]
    [InlineData("early: { parameters: { mu_v: 0.2 } }")]
    public void An_arm_that_would_act_before_the_last_count_is_refused(string arm) =>
        Assert.Contains(
            "'early' would act before the counts end, on 2026-05-09",
            Assert.Single(Scenarios.Problems(OutbreakText($"what_if: {{ {arm} }}"), table: Table(Wave)), IsError)
        );

    [Theory]
    [InlineData("drift: [rte]", "did you mean 'rate'")]
    [InlineData("drift: [X]", "compartment")]
    [InlineData("drift: [idle]", "idle is 0")]
    [InlineData("drift: [rate, dispersion], likelihood: poisson", "'dispersion'")]
    [InlineData("drift: [rate], reported: [0]", "no share")]
    [InlineData("drift: { rate: { reverts: 30 } }", "from 0 to 1")]
    [InlineData("drift: { rate: { size: 1 } }", "'size'")]
    [InlineData("drift: [rate], reported: [50]", "write 'reported: [0.5]'")]
    public void A_mistake_in_the_keys_is_named(string keys, string expected)
    {
        string text = $"parameters: {{ idle: 0 }}\ntime: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, {keys} }}";

        Assert.Contains(expected, Assert.Single(Scenarios.Problems(text, Fitted.Steady, Table(Wave)), IsError));
    }

    [Fact]
    public void Drift_alone_makes_an_ensemble_and_must_reach_a_rate()
    {
        const string Text = "model: outbreak\ntime: { start: 2026-01-04 }\nfit: { data: t.csv, dispersion: 9, drift: [NAME] }";

        Assert.Equal(1_000, Scenarios.Resolve(Text.Replace("NAME", "beta_h"), table: Table(Wave)).Baseline.Members);
        Assert.Contains(
            "no rate or output uses I_0",
            Assert.Single(Scenarios.Problems(Text.Replace("NAME", "I_0"), table: Table(Wave)), IsError)
        );
    }

    [Fact]
    public void Today_moves_with_the_counts_and_lets_a_filter_go_on()
    {
        const string Arm = "what_if: { nets: { interventions: { nets: { from: today + 3, multiply: { beta_h: 0.5 } } } } }";
        Scenario later = Outbreak(Wave, Arm);

        var model = later.Arms[1].Arm.Model;
        Assert.Equal((18 * 7) + 3, model.Interventions[0].TimingAt(model.Medians()).From);
        Assert.Equal(Outbreak(Wave[..14], Arm).Fit.KeyOfFirst(10), later.Fit.KeyOfFirst(10));
    }

    [Fact]
    public void Drift_stops_at_a_parameters_bound()
    {
        string model = Fitted.Steady.Replace("min: 0", "min: 2, max: 5");
        string text = "parameters: { rate: 4 }\ntime: { start: 2026-01-04 }\noutputs: [rate]\nmembers: 50\ntrajectories: 50\n";
        Scenario scenario = Scenarios.Resolve($"{text}fit: {{ data: t.csv, {Drift} }}", model, Table([21, 30, 25, 28]));

        double[] rates = new Solved(scenario.Baseline, posterior: new Fitted(scenario.Fit).Posterior).Result.Trajectories;

        Assert.Equal((2, 5), (rates.Min(), rates.Max()));
    }

    [Theory]
    [InlineData(new[] { 28, 30, 25, 27, 31, 9_000 }, 4096, "particles-collapsed")]
    [InlineData(new[] { 28, 30, 25, 27, 31, 900_000, 9_000_000 }, 4096, "filter-lost")]
    [InlineData(new[] { 28, 900, 5, 2_000, 9, 3_000, 31, 30, 29, 33 }, 4096, "particles-collapsed")]
    [InlineData(new[] { 28, 30, 25, 27, 31, 40, 22, 35, 20, 44, 21, 30, 50, 26, 20, 33, 41, 19, 30, 28, 25, 40, 22, 31 }, 256, "few-ancestors")]
    public void A_collapse_onto_few_ancestors_is_reported(int[] counts, int particles, string code)
    {
        var fitted = new Fitted(Fitted.Weekly("rate: 4", counts, $"likelihood: poisson, {Drift}, particles: {particles}"));

        Assert.Equal([code], fitted.Result.WarningCodes);
        Assert.False(fitted.Result.Diagnostics.Converged);
    }

    [Theory]
    [InlineData("beta_v: series(t.csv, hot)")]
    [InlineData("reporting: 0.5")]
    public void An_arm_may_not_change_the_past_through_a_series_or_an_outputs_weight(string value)
    {
        string scenario = $$"""
            model: outbreak
            parameters: { beta_v: "series(t.csv, usual)" }
            time: { start: 2026-01-04 }
            fit: { data: t.csv, columns: { count: cases }, drift: [beta_h] }
            what_if:
              other:
                parameters:
                  {{value}}
            """;
        const string Table = "day,cases,usual,hot\n0,1,0.2,0.2\n7,2,0.2,0.2\n14,3,0.2,0.6\n21,4,0.2,0.6\n28,9,0.2,0.6";

        Assert.Contains(Scenarios.Problems(scenario, table: Table), line => line.Contains("would act before the counts end"));
    }

    private static bool IsError(string problem) => !problem.Contains(": note:") && !problem.Contains(": warning:");

    private static string Table(int[] counts) =>
        "day,cases\n" + string.Concat(counts.Select((count, week) => count == Missing ? "" : $"{7 * week},{count}\n"));

    private static Scenario Weekly(string scenario, int[] counts, string keys, int days = 100) =>
        Scenarios.Resolve(
            $"{scenario}\ntime: {{ start: 2026-01-04, days: {days} }}\nfit: {{ data: t.csv, horizons: 4, {keys} }}",
            Fitted.Steady,
            Table(counts)
        );

    private static string OutbreakText(string more) =>
        $$"""
        model: outbreak
        parameters: { N: 60000, beta_h: 0.2, reporting: "loguniform(0.01, 0.2)", I_0: "loguniform(3, 300)" }
        time: { start: 2026-01-04, days: 200 }
        fit: { data: t.csv, drift: [beta_h], forecast: combined, horizons: 4 }
        {{more}}
        """;

    private static Scenario Outbreak(int[] counts, string more = "") =>
        Scenarios.Resolve(OutbreakText(more), table: Table(counts));

    private static void AssertSame(Fitted expected, Fitted actual)
    {
        Assert.Equal(Stored(expected), Stored(actual));
        Assert.Equal(expected.Blocks[ComputationResult.Draws].ToArray(), actual.Blocks[ComputationResult.Draws].ToArray());

        static string Stored(Fitted fitted) =>
            $"{JsonDocument.Parse(StoredResults.Write(fitted.Result, new Dictionary<string, long>())).RootElement}";
    }

    /// <summary>The forward and backward sums of a hidden Markov model, on a fine grid of the rate's logarithm.</summary>
    private sealed class GridFilter
    {
        private const double Width = 0.02;
        private static readonly double[] Logs = [.. Enumerable.Range(-250, 501).Select(point => point * Width)];
        private readonly List<double[]> _forward = [];
        private readonly List<double[]> _backward = [];

        public GridFilter(int[] counts, double size, double lastShare)
        {
            double[][] chances =
                [.. Enumerable.Range(0, counts.Length + 2).Select(week => Array.ConvertAll(Logs, log => Chance(week, log)))];
            double[,] step = new double[Logs.Length, Logs.Length];
            for (int from = 0; from < Logs.Length; from++)
            {
                for (int to = 0; to < Logs.Length; to++)
                {
                    double move = Logs[to] - (0.8 * Logs[from]);
                    step[from, to] = Width * (
                        (0.9 * Normal.PDF(0, 0.3, move)) + (0.1 * Normal.PDF(0, Math.Sqrt(0.09 + 0.64), move))
                    );
                }
            }

            // It starts with the variance that it keeps in the long run.
            double sd = Math.Sqrt((0.09 + (0.1 * 0.64)) / (1 - 0.64));
            double[] prior = Array.ConvertAll(Logs, log => Width * Normal.PDF(0, sd, log));
            double[] later = Array.ConvertAll(Logs, _ => 1.0);
            for (int week = 0; week < chances.Length; week++)
            {
                double[] now = [.. prior.Zip(chances[week], (a, b) => a * b)];
                double[] then = [.. later.Zip(chances[^(week + 1)], (a, b) => a * b)];
                _forward.Add(now);
                _backward.Insert(0, later);
                prior = [.. Logs.Select((_, to) => now.Select((chance, from) => chance * step[from, to]).Sum())];
                later = [.. Logs.Select((_, from) => then.Select((chance, to) => chance * step[from, to]).Sum())];
            }

            LogLikelihood = Math.Log(_forward[counts.Length - 1].Sum());

            double Chance(int week, double log)
            {
                if (week >= counts.Length || counts[week] == Missing)
                {
                    return 1;
                }

                double mean = 7 * 4 * Math.Exp(log) * (week == counts.Length - 1 ? lastShare : 1);
                return double.IsFinite(size)
                    ? NegativeBinomial.PMF(size, size / (size + mean), counts[week])
                    : Poisson.PMF(mean, counts[week]);
            }
        }

        public double LogLikelihood { get; }

        /// <summary>Given all the counts.</summary>
        public double MeanRate(int week)
        {
            double[] weights = [.. _forward[week].Zip(_backward[week], (a, b) => a * b)];
            return weights.Zip(Logs, (weight, log) => weight * 4 * Math.Exp(log)).Sum() / weights.Sum();
        }
    }
}
