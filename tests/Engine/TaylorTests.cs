using ZikaCluster.Engine.Compiler;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Tests.Engine;

public class TaylorTests
{
    private const string Large = "members: 200000\n";

    private static readonly string Standard = File.ReadAllText(Repository.PathOf("examples/standard-job.yaml"));

    // Each X(3) is the closed form of X′ = rate from X(0) = 1.
    public static TheoryData<string, double> ClosedForms => new()
    {
        { "-X * X", 0.25 },
        { "1 / X", Math.Sqrt(7) },
        { "sqrt(X)", 6.25 },
        { "X ^ -1.5", Math.Pow(8.5, 0.4) },
        { "exp(-X)", Math.Log(Math.E + 3) },
        { "X * log(2 / X)", 2 * Math.Pow(2, -Math.Exp(-3)) },
        { "X * log10(2 / X)", 2 * Math.Pow(2, -Math.Exp(-3 / Math.Log(10))) },
        { "2 ^ -X", Math.Log2(2 + (3 * Math.Log(2))) },
        { "(1 + t) ^ t * (log(1 + t) + t / (1 + t))", 64 },
        { "tanh(X)", Math.Asinh(Math.Sinh(1) * Math.Exp(3)) },
        { "atan(t)", 1 + (3 * Math.Atan(3)) - (Math.Log(10) / 2) },
        { "X * cos(t)", Math.Exp(Math.Sin(3)) },
        { "sin(X)", 2 * Math.Atan(Math.Tan(0.5) * Math.Exp(3)) },
        { "abs(t - 1)", 3.5 },
        { "max(0, t - 1) + min(t, 2)", 7 },
        { "mod(t, 2) + if(t > 1, t, 0)", 7.5 },
    };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void The_series_of_each_function_gives_the_closed_form(string rate, double expected)
    {
        const string Scenario = "time: { days: 3 }\nsolver: { method: taylor, rtol: 1e-10, atol: 1e-12 }";

        Assert.Equal([MethodKind.Series], MethodsOf(Scenario, Growing(rate)));
        Near.Equal(expected, Solved.Of(Scenario, Growing(rate)).At("X", 3), 1e-9);
    }

    [Theory]
    [InlineData("X * (1 + cos(t / 50)) / 100", true)]
    [InlineData("exp(-X)", true)]
    [InlineData("min(X, 2)", false)]
    [InlineData("if(X > 2, 0, 1)", false)]
    [InlineData("exp(-100 * (t - 5.5) ^ 2)", false)]
    public void Auto_takes_the_series_unless_the_state_bends_a_rate_or_time_may_pulse(string rate, bool isSeries) =>
        Assert.Equal([isSeries ? MethodKind.Series : MethodKind.Explicit], MethodsOf("time: { days: 10 }", Growing(rate)));

    [Theory]
    [InlineData("auto")]
    [InlineData("taylor")]
    public void A_pulse_of_a_few_hours_is_not_passed_over(string method)
    {
        var run = Solved.Of($"time: {{ days: 10 }}\nsolver: {{ method: {method} }}", Growing("exp(-100 * (t - 5.5) ^ 2)"));

        Near.Equal(1 + (Math.Sqrt(Math.PI) / 10), run.At("X", 10), 1e-5);
    }

    // X grows as e^t, and Y is the integral of X^40 / (1 + X^40).
    [Fact]
    public void A_rate_that_rises_from_flat_within_a_step_is_followed()
    {
        const string Model =
            "compartments: { X: 0.01, Y: 1 }\nflows: { x: { to: X, rate: X }, y: { to: Y, rate: X ^ 40 / (1 + X ^ 40) } }";

        Assert.Equal([MethodKind.Series], MethodsOf("time: { days: 6 }", Model));
        Near.Equal(
            1 + (Math.Log(1 + Math.Pow(0.01 * Math.Exp(6), 40)) / 40), Solved.Of("time: { days: 6 }", Model).At("Y", 6), 2e-6
        );
    }

    [Fact]
    public void Only_the_members_that_start_on_a_root_of_zero_go_to_stages()
    {
        const string Model = """
            parameters: { u: 'uniform(0, 1)' }
            compartments: { X: u > 0.5, Y: 0 }
            flows: { x: { to: X, rate: 1 }, y: { to: Y, rate: sqrt(X) } }
            """;
        const string Scenario = "members: 16\ntime: { days: 4 }\nsolver: { method: taylor }";
        var run = Solved.Of(Scenario, Model);
        double[] starts = [.. run.Members("u").Select(u => u > 0.5 ? 1.0 : 0)];

        Assert.Equal(2, starts.Distinct().Count());
        Assert.Equal(starts.Select(x => x > 0 ? MethodKind.Series : MethodKind.Explicit), MethodsOf(Scenario, Model));
        Assert.All(starts.Index(), x => Near.Equal((Math.Pow(x.Item + 4, 1.5) - x.Item) * 2 / 3, run.At("Y", 4, x.Index), 1e-5));
        Assert.Empty(run.Result.Warnings);
    }

    [Fact]
    public void Naming_the_series_for_a_kink_in_the_state_gives_the_right_rows_and_says_what_ran()
    {
        var run = Solved.Of("time: { days: 3 }\nsolver: { method: taylor }", Growing("min(X, 2)"));

        Near.Equal(2 + (2 * (3 - Math.Log(2))), run.At("X", 3), 1e-5);
        Assert.Equal(["taylor-cannot-pass-kinks"], run.Result.WarningCodes);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("solver: { precision: double }", false)]
    [InlineData("solver: { rtol: 1e-7 }", false)]
    [InlineData("what_if: { more: { parameters: { rho: 0.5 } } }", false)]
    public void Single_precision_is_for_a_large_arm_on_its_own(string more, bool isSingle) =>
        Assert.Equal(isSingle, MethodsOf(Standard + more).All(method => method == MethodKind.SingleSeries));

    [Fact]
    public void A_rate_that_cancels_in_floats_is_left_in_double_precision()
    {
        const string Model = "compartments: { X: 1e6, Y: 1000001 }\nflows: { x: { from: Y, to: X, rate: (Y - X) / 50 } }\n"
            + "outputs: { gap: Y - X }";

        Assert.All(MethodsOf(Large, Model), method => Assert.Equal(MethodKind.Series, method));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Single_precision_is_within_the_tolerance_and_hands_on_what_is_too_small_for_it(int lanes)
    {
        const string Model = """
            parameters: { k: 'uniform(0, 0.2)', u: 'uniform(0, 1)' }
            compartments: { I: { initial: 'if(u < 0.2, 1e-60, 1)', infected: true }, R: 0 }
            flows: { grow: { to: I, rate: 0.1 * I, infection: true }, end: { from: I, to: R, rate: (0.1 + k) * I } }
            """;
        VectorWidth width =
            new[] { VectorWidth.Bits128, VectorWidth.Bits256, VectorWidth.Bits512 }.Single(one => one.Lanes == lanes);
        var batch = new Batch(new CompiledArm(Scenarios.Resolve(Large, Model).Baseline, width), MethodKind.SingleSeries);
        HashSet<MethodKind> methods = [];

        foreach (Member member in batch.RunAll(0, 64, CancellationToken.None))
        {
            double k = batch.Scalars(member)[0];
            double[] rows = batch.Output(member, 0).ToArray();
            methods.Add(member.Method);
            Assert.All(
                rows.Index(), row => Near.Equal(rows[0] * Math.Exp(-k * row.Index), row.Item, 1e-6 * (1 + (k * row.Index)))
            );
            Assert.True(member.Method == MethodKind.Series || rows[^1] > 1e-18, $"{rows[^1]} was left to floats");
        }

        Assert.Equal([MethodKind.SingleSeries, MethodKind.Series], methods.Order());
    }

    private static string Growing(string rate) => $"compartments: {{ X: 1 }}\nflows: {{ f: {{ to: X, rate: '{rate}' }} }}";

    /// <summary>The method with which each of the first members ended.</summary>
    private static MethodKind[] MethodsOf(string scenario, string model = null)
    {
        var compiled = new CompiledArm(Scenarios.Resolve(scenario, model).Baseline);
        var batch = new Batch(compiled, compiled.FirstMethod(CancellationToken.None));
        return [.. batch.RunAll(0, Math.Min(16, compiled.Arm.Members), CancellationToken.None).Select(member => member.Method)];
    }
}
