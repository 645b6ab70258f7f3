namespace ZikaCluster.Tests.Engine;

public class TimeEdgeTests
{
    [Theory]
    [InlineData("if(t > 300 and t < 300 + 1 / 24, 24, 0)", 1)]
    [InlineData("if(t >= 100.25, 2, 0)", 529.5)]
    [InlineData("if(t > 0, 1, 5)", 365)]
    [InlineData("if(t < 365, 1, 5)", 365)]
    [InlineData("if(t == 30, 1000, 0)", 0)]
    [InlineData("if(abs(t - 200) < 0.001, 500, 0)", 1)]
    [InlineData("(t - 200) ^ 2 < 0.01", 0.2)]
    [InlineData("sin(2 * pi * t / 73) > 0.5", 365 / 3.0)]
    [InlineData("100 * max(0, 0.1 - abs(t - 250.5))", 1)]
    [InlineData("exp(-(t - 300) ^ 2) / sqrt(pi)", 1)]
    public void No_window_in_time_is_stepped_over(string rate, double integral) =>
        Near.Equal(integral, Solved.Of($"parameters:\n  f: {rate}", Scenarios.Integral).At("X", 365), 1e-6, 1e-8);

    [Fact]
    public void Each_member_stops_at_its_own_edges()
    {
        var run = Solved.Of(
            "parameters:\n  a: uniform(0, 300)\n  b: loguniform(0.001, 10)\n  f: t >= a and t < a + b\nmembers: 50\n"
                + "measures: { x: final(X) }",
            Scenarios.Integral
        );

        Assert.All(run.Members("b").Zip(run.Members("x")), member => Near.Equal(member.First, member.Second, 0, 1e-9));
    }

    [Fact]
    public void A_parameter_that_varies_in_time_is_followed_and_can_be_an_output()
    {
        var run = Solved.Of(
            "parameters:\n  k: 0.1 * (1 + sin(t / 5)) * if(t >= 10, 2, 1)\ntime: { days: 10 }\noutputs: [X, k]",
            Scenarios.Decay
        );

        Near.Equal(100 * Math.Exp(-0.1 * (10 + (5 * (1 - Math.Cos(2))))), run.At("X", 10), 1e-6);
        Near.Equal(0.1 * (1 + Math.Sin(1.8)), run.At("k", 9), 1e-14);
        Near.Equal(0.2 * (1 + Math.Sin(2)), run.At("k", 10), 1e-14);
    }
}
