using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Tests.Engine;

public class ConvergenceTests
{
    // Logistic growth at a rate that varies in time, so that stage times count too.
    private const string Logistic = """
        compartments: { X: 0.1 }
        flows: { growth: { to: X, rate: (1 + cos(t) / 2) * X * (1 - X) } }
        """;

    [Theory]
    [InlineData("method: rk4, step", 4)]
    [InlineData("method: dormand-prince, rtol: 0.1, atol: 1, max_step", 5)]
    [InlineData("method: stiff, rtol: 0.1, atol: 1, max_step", 4)]
    [Trait("Also", "WithoutIntrinsics")]
    public void The_error_at_the_end_falls_at_the_methods_order(string solver, double order) =>
        Assert.InRange(MeasuredOrder(solver, rowStep: 4), order - 0.3, order + 0.3);

    [Theory]
    [InlineData("method: rk4, step", 4)]
    [InlineData("method: dormand-prince, rtol: 0.1, atol: 1, max_step", 5)]
    [InlineData("method: stiff, rtol: 0.1, atol: 1, max_step", 4)]
    [Trait("Also", "WithoutIntrinsics")]
    public void The_error_between_steps_falls_at_the_methods_order(string solver, double order) =>
        Assert.InRange(MeasuredOrder(solver, rowStep: 0.0037), order - 0.3, order + 0.3);

    [Theory]
    [InlineData(0.1, 6, 0.125)]
    [InlineData(1e-6, 8, 0.125)]
    [Trait("Also", "WithoutIntrinsics")]
    public void The_error_of_the_series_falls_at_its_order(double rtol, double order, double step)
    {
        // X′ = cos t has the same terms at every step, and with no feedback its tolerance can be lifted.
        double ErrorWith(double longest)
        {
            var run = Solved.Of(
                $"time: {{ days: 400, step: 0.37 }}\nsolver: {{ method: taylor, rtol: {rtol}, atol: 1e6, max_step: {longest} }}",
                "compartments: { X: 2 }\nflows: { wave: { to: X, rate: cos(t) } }"
            );
            return run.Result.Days.Zip(run.Series("X"), (t, x) => Math.Abs(x - 2 - Math.Sin(t))).Max();
        }

        Assert.InRange(Math.Log2(ErrorWith(4 * step) / ErrorWith(2 * step)), order - 0.3, order + 0.3);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    [InlineData(1e-10)]
    [Trait("Also", "WithoutIntrinsics")]
    public void The_error_follows_the_tolerance(double rtol) =>
        Assert.InRange(WorstError($"rtol: {rtol}, atol: 1e-14", 0.1), rtol / 1e3, 20 * rtol);

    [Fact]
    public void Each_table_has_the_sums_that_consistency_needs() =>
        Assert.All([ExplicitMethod.DormandPrince, ExplicitMethod.Rk4], method =>
        {
            Assert.All(method.Times.Zip(method.Stages), stage => Assert.Equal(stage.First, stage.Second.Sum(), 14));
            Assert.Equal(0, method.ErrorWeights?.Sum() ?? 0, 14);
            Assert.Equal(0, method.DenseWeights?.Sum() ?? 0, 13);
        });

    private static double MeasuredOrder(string solver, double rowStep) =>
        Math.Log2(WorstError($"{solver}: 0.05", rowStep) / WorstError($"{solver}: 0.025", rowStep));

    private static double WorstError(string solver, double rowStep)
    {
        var run = Solved.Of($"time: {{ days: 4, step: {rowStep} }}\nsolver: {{ {solver} }}", Logistic);
        return run
            .Result.Days.Zip(run.Series("X"), (t, x) => Math.Abs(x - (1 / (1 + (9 * Math.Exp(-t - (Math.Sin(t) / 2)))))))
            .Max();
    }
}
