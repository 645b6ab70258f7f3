namespace ZikaCluster.Tests.Engine;

public class BirthsAndClimateTests
{
    // A force of 0.002 a day from day 0, and one birth a day.
    private const string SteadyForce = """
        model: pregnancy
        parameters: { I_0: 0, beta_h: 0, beta_s: 0, iota: 200, birth_rate: 1e-5 }

        """;

    [Theory]
    [InlineData(1, 100)]
    [InlineData(1, 400)]
    [InlineData(7, 203)]
    [InlineData(91, 455)]
    public void Each_trimesters_share_of_births_has_its_closed_form(int step, int day)
    {
        var run = Solved.Of($"{SteadyForce}time: {{ days: 500, step: {step} }}");

        double[] shares = [.. Enumerable.Range(1, 3).Select(k => InRow(273 - (91 * k)) - InRow(364 - (91 * k)))];
        foreach ((int index, double share) in shares.Index())
        {
            Near.Equal(share, run.At($"trimester_{index + 1}", day), 1e-5, 1e-12);
        }

        Near.Equal((0.08 * shares[0]) + (0.05 * shares[1]) + (0.04 * shares[2]), run.At("affected_births", day), 1e-5);

        double InRow(int lag) => Integral(day - lag) - Integral(day - step - lag);

        static double Integral(double t) => t <= 0 ? 0 : t - ((1 - Math.Exp(-0.002 * t)) / 0.002);
    }

    [Fact]
    public void Once_all_are_born_the_affected_are_the_risks_of_91_days_of_births_and_vaccines_protect_them()
    {
        var run = Solved.Of(
            "model: pregnancy\ntime: { days: 2000, step: 7 }\ninterventions: { v: { move: { from: S, to: R, fraction: 0.2 } } }"
        );

        double expected = 91 * (1_500 / 365.0) * 0.17 * run.Members("attack_rate")[0];
        Near.Equal(expected, run.Members("total_affected")[0], 1e-5);
        Near.Equal(expected, run.Members("affected_ever")[0], 1e-5);
    }

    [Theory]
    [InlineData("time: { step: 30 }", "no whole number of rows of 30")]
    [InlineData("interventions: { i: { when: affected_births > 1, set: { rho: 1 } } }", "a 'lag' cannot stand in a test")]
    [InlineData("measures: { m: 'total(incidence(bite, lag=-1))' }", "0 or more")]
    [InlineData("time: { start: 2026-01-04 }\nfit: { data: t.csv, observes: trimester_3, drift: [beta_h] }", "a fit with 'drift'")]
    public void A_lag_is_refused_where_earlier_rows_cannot_give_it(string keys, string error)
    {
        string[] problems = Scenarios.Problems($"model: pregnancy\n{keys}", table: "day,cases\n0,1\n7,2\n14,4");

        Assert.Contains(problems, problem => problem.Contains(error));
    }

    // Tesla et al. (2018) print a peak at 29 °C, and a range of 22.7 to 34.7.
    [Fact]
    public void R0_peaks_and_ends_at_the_temperatures_that_its_source_prints()
    {
        double[] temperatures = [.. Enumerable.Range(200, 200).Select(tenths => tenths / 10.0), 0, 50];

        double[] r0 = Array.ConvertAll(temperatures, R0At);

        double[] spreading = [.. temperatures.Where((_, index) => r0[index] > 0)];
        Assert.Equal(29, Math.Round(temperatures[Array.IndexOf(r0, r0.Max())]));
        Near.Equal(22.7, spreading[0], 0, 0.11);
        Near.Equal(34.7, spreading[^1], 0, 0.11);
        Assert.All(r0, value => Assert.InRange(value, 0, 5));

        static double R0At(double degrees) =>
            Solved.Of($"model: climate\nparameters: {{ temperature: {degrees} }}\ntime: {{ days: 1 }}\nmeasures: {{ r0: r0 }}")
                .Members("r0")[0];
    }

    [Fact]
    public void No_one_is_infected_while_a_table_of_temperatures_stays_too_cold_and_heat_fails_no_member()
    {
        var run = Solved.Of(
            "model: climate\nparameters: { temperature: series(t.csv), iota: 0.1 }\noutputs: [E_v, S_v]",
            table: "day,degrees\n0,5\n100,22\n150,30\n250,45\n365,45"
        );

        Assert.Equal(0, run.Result.Failed);
        Assert.Equal(0, run.At("E_v", 100));
        Assert.True(run.At("E_v", 150) > 0);
        Near.Equal(0, run.At("S_v", 365), 0, 1e-8);
    }
}
