namespace ZikaCluster.Tests.Engine;

/// <summary>Mosquitoes whose hatching and lifespan end at thermal limits, in 200 climates that cross those limits.</summary>
public class ThermalLimitTests
{
    private const string Climates = """
        parameters: { mean: "uniform(22, 27)", swing: "uniform(15.1, 19)", phase: "uniform(0, 6.28)" }
        members: 200
        trajectories: 200
        time: { step: 5 }
        """;

    private const string Guarded = "if(T > 9 and T < 37, 0.15 * (T - 9) * (37 - T), 0.04)";

    [Theory]
    [InlineData("auto", "max(0.04, 0.15 * (T - 9) * (37 - T))", 0.04)]
    [InlineData("stiff", "max(0.04, 0.15 * (T - 9) * (37 - T))", 0.04)]
    [InlineData("auto", Guarded, 1e-9)]
    [InlineData("stiff", Guarded, 1e-9)]
    [InlineData("dormand-prince", Guarded, 1e-9)]
    public void Every_member_agrees_with_a_tight_reference(string method, string lifespan, double shortest)
    {
        var run = Solved.Of($"{Climates}\nsolver: {{ method: {method} }}", Model(lifespan));

        Assert.Equal((0, 0), (run.Result.Failed, run.Result.Warnings.Count));
        (double[] means, double[] swings, double[] phases) = (run.Members("mean"), run.Members("swing"), run.Members("phase"));
        for (int member = 0; member < 200; member++)
        {
            double[] expected = Reference(means[member], swings[member], phases[member], shortest);
            Assert.All(expected.Zip(run.Series("M", member)), row => Near.Equal(row.First, row.Second, 1e-4, 0.05));
        }
    }

    [Theory]
    [InlineData("0.15 * (T - 9) * (37 - T)")]
    [InlineData("max(0, 0.15 * (T - 9) * (37 - T))")]
    public void With_no_limit_to_mortality_every_member_fails_and_names_the_flow(string lifespan)
    {
        var run = Solved.Of(Climates.Replace("uniform(0, 6.28)", "uniform(0, 0.5)"), Model(lifespan));

        Assert.Equal(200, run.Result.Failed);
        Assert.All(run.Result.Failures, failure => Assert.Contains("the rate of the flow die", failure.Reason));
    }

    [Theory]
    [InlineData("if(t < 5, 1 / (5 - t), 0)")]
    [InlineData("if(t > 5, 1 / (t - 5) ^ 2, 0)")]
    public void An_inflow_with_no_integral_fails(string rate)
    {
        var run = Solved.Of($"parameters: {{ f: \"{rate}\" }}", Scenarios.Integral);

        Assert.Contains("fill grows without bound", Assert.Single(run.Result.Failures).Reason);
    }

    private static string Model(string lifespan) =>
        $$"""
            parameters:
              mean: 25
              swing: 10
              phase: 0
              T: mean + swing * sin(2 * pi * t / 365 + phase)
              hatch: if(T > 13 and T < 35, 0.0002 * T * (T - 13) * sqrt(35 - T), 0)
              lifespan: {{lifespan}}
            compartments: { M: 1000 }
            flows:
              emerge: { to: M, rate: 1000 * hatch }
              die: { from: M, rate: M / lifespan }
            """;

    // The equation is linear, so each short step is solved exactly, with the rates of its middle.
    private static double[] Reference(double mean, double swing, double phase, double shortest)
    {
        const int StepsPerRow = 2_500;
        const double Step = 5.0 / StepsPerRow;
        double[] rows = new double[74];
        double adults = 1000;
        for (int step = 0; step <= 73 * StepsPerRow; step++)
        {
            if (step % StepsPerRow == 0)
            {
                rows[step / StepsPerRow] = adults;
            }

            double heat = mean + (swing * Math.Sin((2 * Math.PI * (step + 0.5) * Step / 365) + phase));
            double hatch = heat is > 13 and < 35 ? 0.2 * heat * (heat - 13) * Math.Sqrt(35 - heat) : 0;
            double lifespan = heat is > 9 and < 37 ? Math.Max(shortest, 0.15 * (heat - 9) * (37 - heat)) : 0.04;
            adults = (hatch * lifespan) + ((adults - (hatch * lifespan)) * Math.Exp(-Step / lifespan));
        }

        return rows;
    }
}
