namespace ZikaCluster.Tests.Models;

public class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("8 / 4 / 2", 1)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("2 ^ 3 ^ 2", 512)]
    [InlineData("2 ** 3 ** 2", 512)]
    [InlineData("-3 ^ 2", -9)]
    [InlineData("2 ^ -1 * 4", 2)]
    [InlineData("2 * -3", -6)]
    [InlineData("1.5e2 + .5 + 1_000", 1150.5)]
    [InlineData("1 < 2 and not 3 <= 2", 1)]
    [InlineData("0 and 0 or 1", 1)]
    [InlineData("(1 == 1) + (1 != 1) + (2 >= 2) + (2 > 2)", 2)]
    [InlineData("if(t > 1, 10, 20)", 20)]
    [InlineData("min(3, 1, 2) + max(3, 5) + abs(-2) + sqrt(16)", 12)]
    [InlineData("log(exp(2)) + sin(pi / 2) + cos(0)", 4)]
    [InlineData("β_1 * gamma * beta * N * no * y * order", 2 * 3 * 5 * 7 * 11 * 13 * 17)]
    [InlineData("5 − 2 × 2", 1)]
    public void An_expression_has_its_usual_value(string expression, double expected)
    {
        string model = $$"""
            parameters: { β_1: 2, gamma: 3, beta: 5, N: 7, no: 11, y: 13, order: 17, x: "{{expression}}" }
            compartments: { X: {} }
            """;
        var resolved = Scenarios.Resolve("", model).Baseline.Model;

        Assert.Equal(expected, resolved.Medians()[resolved.Find("x")!.Slot], 12);
    }

    [Fact]
    public void An_override_carries_through_to_what_is_defined_from_it()
    {
        var model = Scenarios
            .Resolve("model: outbreak\nparameters: { mu_v: 0.5, N: 1000, I_0: 7 }\ninitial: { R: 3 }")
            .Baseline.Model;
        double[] values = model.Medians();

        Assert.Equal(0.5, values[model.Find("Lambda_v")!.Slot]);
        Assert.Equal(990, values[model.Find("S")!.Slot]);
    }

    [Fact]
    public void A_chain_of_ten_thousand_names_runs()
    {
        string lets = string.Join('\n', Enumerable.Range(1, 9_999).Select(i => $"  a{i}: a{i - 1} + 1"));
        var run = Solved.Of("time: { days: 1 }\noutputs: [a9999]", $"compartments: {{ X: 5 }}\nlet:\n  a0: X\n{lets}");

        Assert.Equal(10_004, run.At("a9999", 1));
    }
}
