using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Models;

public class ArmKeyTests
{
    private const string Base = """
        parameters: { k: uniform(0.1, 0.2) }
        initial: { X: 50 }
        time: { days: 20, step: 2 }
        members: 100
        seed: 1
        sampling: random
        solver: { rtol: 1e-6, atol: 1e-9, max_steps: 500, method: auto }
        outputs: [X, new]
        trajectories: 5
        measures: { a: peak(new), b: final(X) }
        interventions:
          i: { from: 3, for: 2, until: 15, when: X > 4, multiply: { k: 7 }, move: { from: X, to: Y, count: 9 } }
        """;

    [Theory]
    [InlineData("0.2)", "0.2000001)")]
    [InlineData("uniform", "loguniform")]
    [InlineData("X: 50", "X: 51")]
    [InlineData("days: 20", "days: 21")]
    [InlineData("step: 2", "step: 4")]
    [InlineData("members: 100", "members: 101")]
    [InlineData("seed: 1", "seed: 2")]
    [InlineData("random", "sobol")]
    [InlineData("1e-6", "1e-7")]
    [InlineData("1e-9", "1e-8")]
    [InlineData("500", "600")]
    [InlineData("auto", "rk4, step: 0.5")]
    [InlineData("[X, new]", "[Y, new]")]
    [InlineData("trajectories: 5", "trajectories: 6")]
    [InlineData("peak(new)", "total(new)")]
    [InlineData("b: final", "c: final")]
    [InlineData("from: 3", "from: 4")]
    [InlineData("for: 2", "for: 1")]
    [InlineData("until: 15", "until: 16")]
    [InlineData("X > 4", "X > 5")]
    [InlineData("when: X > 4", "every: 4")]
    [InlineData("multiply", "add")]
    [InlineData("k: 7", "k: 8")]
    [InlineData("from: X, to: Y, count", "from: Y, to: X, count")]
    [InlineData("count: 9", "fraction: 0.9")]
    [InlineData("k * X", "k * X * X")]
    [InlineData("to: Y, ", "")]
    [InlineData("decay", "loss")]
    [InlineData("max: 10", "max: 0.15")]
    [InlineData("new: incidence", "new: cumulative")]
    public void A_change_that_matters_changes_the_key(string from, string to) =>
        Assert.NotEqual(KeyOf(Base, Scenarios.Decay), KeyOf(Base.Replace(from, to), Scenarios.Decay.Replace(from, to)));

    [Theory]
    [InlineData("seed: 1", "seed: 1 # why not\nname: other\ntitle: Another")]
    [InlineData("uniform(0.1, 0.2)", "uniform( 0.10,2e-1 )")]
    [InlineData("[X, new]", "[new, X]")]
    [InlineData("a: peak(new), b: final(X)", "b: final(X), a: peak(new)")]
    [InlineData("X: 100, Y: {}", "Y: { about: Gone }, X: 100")]
    [InlineData("sampling: random\n", "")]
    public void Titles_comments_spelling_and_order_leave_the_key_alone(string from, string to)
    {
        Assert.Contains(from, Base + Scenarios.Decay);
        Assert.Equal(KeyOf(Base, Scenarios.Decay), KeyOf(Base.Replace(from, to), Scenarios.Decay.Replace(from, to)));
    }

    [Fact]
    public void Another_engine_has_another_key()
    {
        Arm arm = Scenarios.Resolve(Base, Scenarios.Decay).Baseline;

        Assert.NotEqual(ArmKey.Of(arm, "one"), ArmKey.Of(arm, "two"));
    }

    private static string KeyOf(string scenario, string model) => ArmKey.Of(Scenarios.Resolve(scenario, model).Baseline, "");
}
