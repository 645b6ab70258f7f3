using MathNet.Numerics.Statistics;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Tests.Engine;

public class SamplingTests
{
    private const string Both = "a: uniform(0, 1), b: uniform(0, 1)";

    [Fact]
    public void Random_draws_are_uniform_and_independent()
    {
        var run = Draw(Both, 20_000);
        double[] a = run.Members("a");

        // Kolmogorov's 0.1 % point is 1.95 / √n, and a correlation's is 3.3 / √n.
        Assert.InRange(
            a.Order().Select((x, rank) => Math.Abs(x - ((rank + 0.5) / a.Length))).Max(),
            0.001,
            1.95 / Math.Sqrt(a.Length)
        );
        Assert.InRange(Math.Abs(Correlation.Pearson(a, run.Members("b"))), 0, 3.3 / Math.Sqrt(a.Length));
        Assert.InRange(Math.Abs(Correlation.Pearson(a[1..], a[..^1])), 0, 3.3 / Math.Sqrt(a.Length));
    }

    [Fact]
    public void A_random_draw_depends_only_on_the_seed_the_member_and_its_name()
    {
        double[] alone = Draw("b: uniform(0, 1)", 100).Members("b");

        Assert.Equal(alone, Draw(Both, 5_000).Members("b")[..100]);
        Assert.Equal(alone.Select(level => 8 * level), Draw("b: uniform(0, 8)", 100).Members("b"));
        Assert.Empty(alone.Intersect(Draw("b: uniform(0, 1)", 100, "seed: 1").Members("b")));
    }

    [Fact]
    public void Two_distributions_in_one_expression_are_drawn_apart() =>
        Near.Equal(1 / 6.0, Draw("a: uniform(0, 1) - uniform(0, 1)", 20_000).Members("a").Variance(), 0.03);

    [Fact]
    public void A_bare_distribution_is_truncated_to_its_range()
    {
        var run = Solved.Of(
            "parameters: { k: normal(0, 1) }\ntime: { days: 0.1 }\nsampling: sobol\nmembers: 4096",
            Scenarios.Decay
        );

        Assert.Equal(0, run.Result.Failed);
        Near.Equal(Math.Sqrt(2 / Math.PI), run.Members("k").Average(), 1e-3);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(1000)]
    public void A_Latin_hypercube_has_one_member_in_each_stratum(int members)
    {
        var run = Draw(Both, members, "sampling: latin-hypercube");

        Assert.All(["a", "b"], name =>
            Assert.Equal(Enumerable.Range(0, members), run.Members(name).Select(x => (int)(x * members)).Order())
        );
        Assert.InRange(Math.Abs(Correlation.Pearson(run.Members("a"), run.Members("b"))), 0, 3.3 / Math.Sqrt(members));
    }

    [Fact]
    public void Sobol_points_put_one_member_in_each_square()
    {
        var run = Draw(Both, 1024, "sampling: sobol");

        Assert.Equal(1024, run.Members("a").Zip(run.Members("b"), (a, b) => ((int)(a * 32), (int)(b * 32))).Distinct().Count());
    }

    /// <summary>The expected numbers are the twelfth direction numbers of SciPy's table, as 30 bits.</summary>
    [Theory]
    [InlineData(0, 262144)]
    [InlineData(1, 1010565120)]
    [InlineData(2, 358875136)]
    [InlineData(7, 419692544)]
    [InlineData(18, 873201664)]
    [InlineData(31, 94109696)]
    public void Sobol_directions_are_Joe_and_Kuos(int dimension, uint expected) =>
        Assert.Equal(expected, SobolSequence.Directions(dimension)[11] >> 2);

    [Fact]
    public void A_Sobol_dimension_past_the_table_is_still_stratified()
    {
        var sequence = new SobolSequence(999, key: 5);

        Assert.Equal(
            Enumerable.Range(0, 256),
            Enumerable.Range(0, 256).Select(member => (int)(256 * sequence.Level(member))).Order()
        );
    }

    private static Solved Draw(string parameters, int members, string more = "") =>
        Solved.Of($"parameters: {{ {parameters} }}\nmembers: {members}\ntime: {{ days: 0.01 }}\n{more}", Scenarios.Integral);
}
