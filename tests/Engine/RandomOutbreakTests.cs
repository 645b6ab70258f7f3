using System.Text.RegularExpressions;

namespace ZikaCluster.Tests.Engine;

/// <summary>What must hold of any model, tried on random ones.</summary>
public partial class RandomOutbreakTests
{
    private const string Measures = "measures: { reports: total(reported), left: final(S0), r0: r0 }\n";

    private static readonly string Run = $"{Measures}time: {{ days: {RandomOutbreak.Days} }}\n";
    private static readonly RandomOutbreak[] Models = [.. RandomOutbreak.Any.Cases(16)];

    [Theory]
    [InlineData("method: auto")]
    [InlineData("method: taylor")]
    [InlineData("method: dormand-prince")]
    [InlineData("method: stiff")]
    [InlineData("method: rk4, step: 0.02")]
    public void Every_method_agrees_with_a_tight_reference(string solver) =>
        Assert.All(Models, model =>
        {
            var run = Solved.Of($"{Run}solver: {{ {solver} }}", model.Text());

            double[] expected = model.End();
            Near.Equal(expected[^1], run.Members("reports")[0], 3e-5);
            Assert.All(
                StateOn(RandomOutbreak.Days, run, model).Zip(expected).SkipLast(1),
                pair => Near.Equal(pair.Second, pair.First, 1e-4)
            );
        });

    [Fact]
    public void A_total_does_not_depend_on_the_step() =>
        Assert.All(Models, model =>
        {
            double daily = Solved.Of(Run, model.Text()).Members("reports")[0];

            Near.Equal(daily, Solved.Of($"{Measures}time: {{ days: 60, step: 7 }}", model.Text()).Members("reports")[0], 1e-9);
        });

    [Fact]
    public void R0_is_above_1_exactly_when_a_small_infection_grows()
    {
        RandomOutbreak[] steady = [.. RandomOutbreak.Any.Cases(40).Select(model => model with { Swing = 0, Seed = 0 })];
        bool[] grows = [.. steady.Select(model => model.GrowthRate(model.End()) > 0)];

        Assert.Equal(grows, steady.Select(model => Solved.Of(Run, (model with { Seed = 10 }).Text()).Members("r0")[0] > 1));
        Assert.InRange(grows.Count(one => one), 5, 35);
    }

    [Fact]
    public void Rt_is_above_1_exactly_when_infection_would_grow_there() =>
        Assert.All(Models.Select(model => model with { Swing = 0 }), model =>
        {
            var run = Solved.Of($"{Run}outputs: [rt, {string.Join(", ", Names(model))}]", model.Text());

            Assert.All([5, 30, 60], day => Assert.Equal(model.GrowthRate(StateOn(day, run, model)) > 0, run.At("rt", day) > 1));
        });

    [Theory]
    [InlineData(1e4, 1)]
    [InlineData(1e-3, 1)]
    [InlineData(1, 4)]
    [InlineData(1, 0.125)]
    public void Rescaling_people_or_time_changes_nothing(double people, double pace) =>
        Assert.All(Models, model =>
        {
            var plain = Solved.Of(Run, model.Text());
            string days = FormattableString.Invariant($"time: {{ days: {RandomOutbreak.Days / pace} }}");

            var scaled = Solved.Of(Measures + days, (model with { People = people, Pace = pace }).Text());

            Near.Equal(people * plain.Members("reports")[0], scaled.Members("reports")[0], 3e-5);
            Near.Equal(plain.Members("r0")[0], scaled.Members("r0")[0], 1e-9);
        });

    [Fact]
    public void Renaming_and_reordering_change_nothing() =>
        Assert.All(Models, model =>
        {
            var plain = Solved.Of(Run, model.Text());

            var other = Solved.Of(Renamed(Run), Renamed(model.Text(reversed: true)));

            Near.Equal(plain.Members("left")[0], other.Members("left")[0], 1e-5);
            Near.Equal(plain.Members("r0")[0], other.Members("r0")[0], 1e-9);
        });

    [Fact]
    public void An_intervention_from_day_0_equals_the_changed_parameter() =>
        Assert.All(Models, model =>
        {
            var changed = Solved.Of(Run, (model with { Beta = model.Beta / 2, Recovery = 0.3 }).Text());

            var acted = Solved.Of(
                Run + "interventions: { a: { from: 0, multiply: { beta: 0.5 }, set: { gamma: 0.3 } } }", model.Text()
            );

            Assert.All(["reports", "left", "r0"], name => Near.Equal(changed.Members(name)[0], acted.Members(name)[0], 1e-6));
        });

    private static IEnumerable<string> Names(RandomOutbreak model) =>
        Enumerable.Range(0, model.Towns).SelectMany(town => "SEIR".Select(letter => $"{letter}{town}"));

    private static double[] StateOn(int day, Solved run, RandomOutbreak model) =>
        [.. Names(model).Select(name => run.At(name, day)), 0];

    // The new names sort in another order.
    private static string Renamed(string text) =>
        Compartment().Replace(text, name => $"c{'9' - name.Value[1]}_{"SEIR".IndexOf(name.Value[0])}");

    [GeneratedRegex(@"\b[SEIR]\d\b")]
    private static partial Regex Compartment();
}
