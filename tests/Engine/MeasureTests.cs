using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Tests.Engine;

public class MeasureTests
{
    [Fact]
    public void Incidence_is_the_increase_since_the_row_before()
    {
        var run = Solved.Of("time: { days: 10, step: 4 }\nsolver: { rtol: 1e-10 }", Scenarios.Decay);
        double[] left = [.. new[] { 0, 4, 8, 10 }.Select(day => 100 * Math.Exp(-0.1 * day))];

        Assert.Equal([0, left[0] - left[1], left[1] - left[2], left[2] - left[3]], run.Series("new"), (a, b) =>
            Math.Abs(a - b) < 1e-7
        );
        Near.Equal(100 - left[3], run.At("so_far", 10), 1e-9);
    }

    [Theory]
    [InlineData("total(new)", 100 - 13.533528323661270)]
    [InlineData("peak(new)", 9.516258196404043)]
    [InlineData("peak_day(new)", 1)]
    [InlineData("peak_day(min(Y, 50))", 7)]
    [InlineData("peak_day(Y)", 20)]
    [InlineData("peak(-X)", -13.533528323661270)]
    [InlineData("final(X + Y) * k", 10)]
    [InlineData("final(t)", 20)]
    public void A_measure_has_its_closed_form(string measure, double expected) =>
        Near.Equal(
            expected,
            Solved.Of($"time: {{ days: 20 }}\nmeasures:\n  m: {measure}", Scenarios.Decay).Members("m")[0],
            1e-5
        );

    [Fact]
    public void A_negative_rate_runs_a_flow_backwards_and_flows_add_up()
    {
        const string Model = """
            compartments: { A: 10, B: 10 }
            flows: { there: { from: A, to: B, rate: 1 }, back: { from: A, to: B, rate: -3 } }
            populations: { both: [A, B] }
            outputs: { net: cumulative(there, back) }
            """;
        var run = Solved.Of("time: { days: 2 }\noutputs: [A, net, both]", Model);

        Assert.Equal([14, -4, 20], [run.At("A", 2), run.At("net", 2), run.At("both", 2)], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void An_undefined_value_is_left_out_with_a_warning()
    {
        var run = Solved.Of(
            "parameters: { a: uniform(-1, 1) }\nmembers: 100\nsampling: latin-hypercube\nmeasures: { root: sqrt(a) }\noutputs: [X]",
            Scenarios.Integral
        );

        Assert.Equal(0, run.Result.Failed);
        Assert.Contains("'root' is undefined in 50 of 100 members", Assert.Single(run.Result.Warnings));
        Near.Equal(2 / 3.0, run.StatisticsOf("root")[Statistics.Mean], 0.01);
    }

    [Fact]
    public void An_undefined_output_of_one_member_is_warned_of()
    {
        var run = Solved.Of("time: { days: 3 }", "compartments: { X: 1 }\noutputs: { ratio: X / t }");

        Assert.Equal([double.NaN, 1, 0.5, 1 / 3.0], run.Series("ratio"));
        Assert.Contains("ratio is undefined on 1 of 4 rows, first on day 0", Assert.Single(run.Result.Warnings));
    }
}
