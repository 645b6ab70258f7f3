using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Engine;

/// <summary>Built-in functions and a model's own, against closed forms.</summary>
public class FunctionTests
{
    private const string Thermal = """
        functions:
          briere(x, c, low, high): if(x > low and x < high, c * x * (x - low) * sqrt(high - x), 0)
          biting_at(x): scale * briere(x, 0.0002, 13.4, 40.1)
        parameters: { temperature: 28, scale: 1, biting: biting_at(temperature), floor: 2, mod: 3 }
        compartments: { X: {} }
        flows: { bite: { to: X, rate: biting } }
        """;

    public static TheoryData<string> Methods =>
        [.. Keywords.All<SolverMethod>().Select(method => method == "rk4" ? "rk4, step: 0.3" : method)];

    [Theory]
    [InlineData("floor(-2.5)", -3)]
    [InlineData("ceil(-2.5)", -2)]
    [InlineData("round(2.5)", 3)]
    [InlineData("round(-2.5)", -3)]
    [InlineData("round(0.49999999999999994)", 0)]
    [InlineData("mod(-1, 7)", 6)]
    [InlineData("mod(1, -7)", -6)]
    [InlineData("mod(7.5, 2)", 1.5)]
    [InlineData("log10(1000)", 3)]
    [InlineData("4 * atan(1)", Math.PI)]
    [InlineData("tanh(log(3))", 0.8)]
    [InlineData("floor(floor + 0.5) * mod(mod, 2)", 2)]
    [InlineData("briere(high=40, low=15, c=0.5, x=24)", 432)]
    public void A_call_has_its_value(string call, double expected) =>
        Near.Equal(expected, Solved.Of($"measures: {{ m: \"{call}\" }}", Thermal).Members("m")[0], 1e-15);

    // Each is the integral over 100 days.
    [Theory]
    [InlineData("floor(t / 7)", (7 * 91) + (14 * 2))]
    [InlineData("ceil(t / 7)", (7 * 105) + (15 * 2))]
    [InlineData("round(t / 10)", 500)]
    [InlineData("mod(t, 8)", (12 * 32) + 8)]
    [InlineData("-mod(t, -8)", (12 * 32) + 24)]
    [InlineData("mod(t, 7) < 0.001", 15 * 0.001)]
    [InlineData("floor(t) == 30", 1)]
    [InlineData("mod(floor(t / 2), 2)", 50)]
    [InlineData("mod(t, 0.25) < 2", 100)]
    [InlineData("floor(1 + sin(2 * pi * t / 10))", 50)]
    public void Jumps_in_time_are_exact_for_every_method(string rate, double expected)
    {
        foreach (string method in Methods)
        {
            string scenario =
                $"parameters: {{ f: \"{rate}\" }}\ntime: {{ days: 100, step: 100 }}\nsolver: {{ method: {method} }}";

            Near.Equal(expected, Solved.Of(scenario, Scenarios.Integral).At("X", 100), 1e-7, what: method);
            Assert.Empty(Scenarios.Problems(scenario, Scenarios.Integral));
        }
    }

    [Fact]
    public void Each_member_has_the_jumps_of_its_own_period()
    {
        var run = Solved.Of(
            "parameters: { a: uniform(3, 9), f: mod(t, a) }\ntime: { days: 50 }\nmembers: 20", Scenarios.Integral
        );

        foreach ((int member, double period) in run.Members("a").Index())
        {
            double expected = (Math.Floor(50 / period) * period * period / 2) + (Math.Pow(50 % period, 2) / 2);
            Near.Equal(expected, run.At("X", 50, member), 1e-9);
        }
    }

    [Fact]
    public void A_remainder_keeps_to_its_range_and_can_stand_under_a_root()
    {
        const string Model = """
            parameters: { phase: { value: "mod(t, 0.7)", min: 0, max: 0.7 } }
            compartments: { X: {} }
            flows: { fill: { to: X, rate: sqrt(phase) } }
            """;

        Near.Equal(
            100 * Math.Pow(0.7, 1.5) / 1.5, Solved.Of("time: { days: 70 }\nsolver: { rtol: 1e-11 }", Model).At("X", 70), 1e-6
        );
    }

    // H is a clock, so each rate's integral over 200 days is known.
    [Theory]
    [InlineData("tanh(H / 50)", 165.35941129)]
    [InlineData("atan(H)", 307.86094382)]
    [InlineData("log10(1 + H)", 376.08351116)]
    [InlineData("floor(H / 30)", 570)]
    [InlineData("mod(H, 30) < 2", 14)]
    [InlineData("tanh(20 * (H - 150)) - tanh(20 * (H - 150.5))", 1)]
    [InlineData("sin(2 * pi * H / 30) > 0.99", 9.46121687)]
    [InlineData("max(0, sin(2 * pi * H / 30) - 0.8)", 5.69514119)]
    [InlineData("1 / (1 + ((H - 150) / 0.5)^20)", 1.00412420)]
    [InlineData("1 / (1 + exp(10 * (100 - H)))", 100)]
    public void A_function_of_the_state_follows_its_closed_form(string rate, double expected)
    {
        string model = $$"""
            compartments: { H: {}, X: {} }
            flows: { tick: { to: H, rate: 1 }, fill: { to: X, rate: "{{rate}}" } }
            """;

        foreach (string method in new[] { "auto", "stiff" })
        {
            Near.Equal(
                expected,
                Solved.Of($"time: {{ days: 200 }}\nsolver: {{ method: {method} }}", model).At("X", 200),
                2e-4,
                what: method
            );
        }
    }

    [Theory]
    [InlineData("", 28, 1)]
    [InlineData("parameters: { temperature: 41 }", 41, 0)]
    [InlineData("interventions: { heat: { add: { temperature: 2 }, carry: true } }", 30, 1)]
    [InlineData("interventions: { nets: { multiply: { scale: 0.5 } } }", 28, 0.5)]
    public void A_models_function_sees_its_arguments_and_the_models_parameters(string scenario, double x, double scale)
    {
        double biting = scale * 0.0002 * x * (x - 13.4) * Math.Sqrt(Math.Max(0, 40.1 - x));

        Near.Equal(365 * biting, Solved.Of(scenario, Thermal).At("X", 365), 1e-12);
    }

    [Fact]
    public void A_draw_that_is_an_argument_is_drawn_once()
    {
        string model = $"functions:\n  none(x): x - x\n{Scenarios.Integral}";

        Assert.All(Solved.Of("parameters: { f: none(uniform(0, 1)) }\nmembers: 5", model).Members("f"), f => Assert.Equal(0, f));
    }

    [Fact]
    public void Weighted_incidence_that_a_function_uses_twice_is_counted_once_for_each_use()
    {
        const string Model = """
            functions: { "twice(x)": x + x }
            compartments: { X: {} }
            flows: { fill: { to: X, rate: "if(X < 10, 1, 2)" } }
            outputs: { late: twice(t * incidence(fill)) }
            measures: { all: total(late) }
            """;

        Near.Equal(2 * (50 + 300), Solved.Of("time: { days: 20, step: 4 }", Model).Members("all")[0], 1e-6);
    }

    [Theory]
    [InlineData("g(x): h(x)\n  h(x): 1 + g(x)", "g(1)", "'g' calls itself (g → h → g)")]
    [InlineData("g(x): g(x)", "1", "'g' calls itself")]
    [InlineData("g(x): x * y", "1", "m.yaml:2:13: unknown name 'y'")]
    [InlineData("g(x): x * X", "g(1)", "'X' is a compartment")]
    [InlineData("g(x): x", "g(1, 2)", "g takes 1 argument, not 2; write g(x)")]
    [InlineData("g(x): x", "g", "'g' is a function; call it, as in g(x)")]
    [InlineData("g(x): normal(x, 1)", "g(1)", "normal(…) cannot stand in a function")]
    [InlineData("g(x, x): x", "1", "'x' is named twice")]
    [InlineData("g: 2", "1", "does not name a function and its arguments")]
    [InlineData("exp(x): x", "1", "already a built-in function named 'exp'")]
    [InlineData("g(x): x", "if(t = 3, 1, 0)", "compare with '=='")]
    public void A_fault_in_a_function_is_named(string functions, string value, string problem)
    {
        string model = $"functions:\n  {functions}\n{Scenarios.Integral}";

        Assert.Contains(problem, Assert.Single(Scenarios.Problems($"parameters: {{ f: \"{value}\" }}", model)));
    }

    [Theory]
    [InlineData("f{0}(x) + f{0}(x)")]
    [InlineData("f{0}(x * x)")]
    [InlineData("f0(1 + 0 * first(1, f{0}(x) + f{0}(x)))")]
    public void Functions_that_double_at_each_call_are_refused(string body)
    {
        IEnumerable<string> chain = Enumerable.Range(0, 100).Select(i => $"  f{i + 1}(x): {body.Replace("{0}", $"{i}")}");
        string model = $"functions:\n  f0(x): x\n  first(x, y): x\n{string.Join('\n', chain)}\n{Scenarios.Integral}";

        Assert.Contains("with its functions written out", Scenarios.Problems("parameters: { f: f100(t) }", model)[0]);
    }
}
