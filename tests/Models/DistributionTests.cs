namespace ZikaCluster.Tests.Models;

public class DistributionTests
{
    /// <summary>The expected quantiles are SciPy's.</summary>
    [Theory]
    [InlineData("uniform(2, 5)", 2.000003, 2.9, 4.997)]
    [InlineData("loguniform(0.001, 10)", 0.00100000921038, 0.0158489319246, 9.90831944893)]
    [InlineData("normal(3, 2)", -6.50684861765, 1.95119897458, 9.18046461234)]
    [InlineData("lognormal(1, 0.5)", 0.25240706576, 2.09132898869, 12.7447083373)]
    [InlineData("triangular(1, 2, 5)", 1.002, 2.10172465076, 4.8904554885)]
    [InlineData("beta(2, 5)", 0.000258287829354, 0.181803471319, 0.818613866919)]
    [InlineData("beta(0.1, 0.5)", 3.46456275607e-60, 2.04577063807e-05, 0.999967947542)]
    [InlineData("beta(300, 0.7)", 0.958309900182, 0.997302083587, 0.999999849356)]
    [InlineData("beta(40000, 90000)", 0.301629091293, 0.3070203192, 0.311656411985)]
    [InlineData("beta(0.5, 5000)", 1.57087486858e-16, 1.48478183303e-05, 0.00108222472334)]
    [InlineData("gamma(3, 2)", 0.0365085659266, 3.82755158825, 22.4577444848)]
    [InlineData("gamma(0.05, 10)", 5.84463205729e-120, 2.03789718873e-10, 27.3645859873)]
    [InlineData("gamma(20000, 0.001)", 19.3349479708, 19.9255975938, 20.4398762166)]
    [InlineData("truncated(normal(0, 1), -1, 2)", -0.999996616974, -0.242403817889, 1.98506308594)]
    [InlineData("truncated(normal(0, 1), 9, 12)", 9.00000010979, 9.0390755185, 9.72949185197)]
    [InlineData("truncated(gamma(2, 3), 1, 4)", 1.00000427453, 2.02112704188, 3.99709550579)]
    [InlineData("truncated(lognormal(0, 2), 0.5, 3)", 0.500000916043, 0.850350566388, 2.99398894224)]
    [InlineData("truncated(beta(2, 2), 0.6, 7)", 0.600000244444, 0.676383296851, 0.989128480505)]
    public void A_distribution_has_the_right_quantiles(
        string distribution,
        double nearLowest,
        double middling,
        double nearHighest
    )
    {
        var model = Scenarios.Resolve($"parameters:\n  a: {distribution}", Scenarios.Integral).Baseline.Model;
        double[] slots = model.Medians();
        foreach ((double level, double expected) in new[] { (1e-6, nearLowest), (0.3, middling), (0.999, nearHighest) })
        {
            slots[model.Levels[0].Slot] = level;
            Near.Equal(
                expected,
                model.Symbols[model.Levels[0].Slot + 1].Definition.Evaluate(slots),
                1e-8,
                what: $"level {level}"
            );
        }
    }

    [Theory]
    [InlineData("uniform(0.1, 0.5)", 0.3)]
    [InlineData("normal(7, 2)", 7)]
    [InlineData("1 / loguniform(1, 100)", 0.1)]
    [InlineData("uniform(0, uniform(2, 6))", 2)]
    public void A_member_at_the_medians_has_each_distributions_median(string expression, double expected)
    {
        var model = Scenarios.Resolve($"parameters: {{ f: 2 * a, a: '{expression}' }}", Scenarios.Integral).Baseline.Model;

        Near.Equal(2 * expected, model.Medians()[model.Find("f")!.Slot], 1e-12);
    }
}
