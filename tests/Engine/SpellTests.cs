namespace ZikaCluster.Tests.Engine;

/// <summary>Spells that a test starts late, or ends. X counts the days on which one runs.</summary>
public class SpellTests
{
    [Theory]
    [InlineData("when: t >= 10, delay: 14", "24-60")]
    [InlineData("when: t >= 10, delay: 2.5, for: 5, until: 30", "12.5-17.5 20.5-25.5 28.5-30")]
    [InlineData("when: t == 10, delay: 0, for: 5", "10-15")]
    [InlineData("when: t >= 10, delay: 30, until: 35", "")]
    [InlineData("when: t == 10, ends_when: X >= 6.5", "10-17")]
    [InlineData("when: t == 10, ends_when: t >= 0", "10-11")]
    [InlineData("when: t == 10, for: 3, ends_when: t >= 20", "10-13")]
    [InlineData("when: \"mod(t, 20) == 5\", delay: 1.5, ends_when: \"mod(t, 20) >= 9\"", "6.5-9 26.5-29 46.5-49")]
    [InlineData("when: t >= 55, ends_when: t >= 0", "55-56 57-58 59-60")]
    [InlineData("from: 4.5, ends_when: X > 3", "4.5-8")]
    [InlineData("from: 5, every: 25, ends_when: \"mod(t, 25) >= 7\"", "5-7 30-32 55-57")]
    public void Spells_run_from_and_to_the_days_expected(string timing, string spells)
    {
        double[][] expected = [.. spells.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Ends)];

        var run = Solved.Of(
            $"time: {{ days: 60, step: 0.5 }}\ninterventions: {{ act: {{ {timing}, set: {{ f: 1 }} }} }}",
            Scenarios.Integral
        );

        foreach (double day in run.Result.Days)
        {
            double daysOn = expected.Sum(spell => Math.Clamp(day, spell[0], spell[1]) - spell[0]);
            Near.Equal(daysOn, run.At("X", day), 0, 1e-9, $"day {day}");
        }

        static double[] Ends(string spell) => [.. spell.Split('-').Select(double.Parse)];
    }

    [Fact]
    public void A_delayed_move_is_made_once_and_on_each_members_own_day()
    {
        var run = Solved.Of(
            """
            time: { days: 30 }
            members: 20
            interventions: { cull: { when: X < 50, delay: uniform(1, 9), move: { from: X, fraction: 1 } } }
            """,
            Scenarios.Decay
        );

        foreach ((int member, double delay) in run.Members("cull.delay").Index())
        {
            Near.Equal(100 * (1 - Math.Exp(-(7 + delay) / 10)), run.At("Y", 30, member), 1e-5);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(5, 2)]
    public void R0_takes_in_a_spell_only_if_it_starts_on_day_zero(int delay, double expected)
    {
        const string Model = """
            parameters: { beta: 0.4 }
            compartments: { S: 999, I: { initial: 1, infected: true } }
            flows:
              infect: { from: S, to: I, rate: beta * S * I / (S + I), infection: true }
              recover: { from: I, to: S, rate: 0.2 * I }
            measures: { r0: r0 }
            """;

        var run = Solved.Of($"interventions: {{ act: {{ when: I > 0, delay: {delay}, multiply: {{ beta: 0.5 }} }} }}", Model);

        Near.Equal(expected, run.Members("r0")[0], 1e-9);
    }

    [Theory]
    [InlineData("delay: 3, set: { f: 1 }", "add a 'when'")]
    [InlineData("when: X > 1, delay: -3, set: { f: 1 }", "'act.delay' is -3, but must be at least 0")]
    [InlineData("when: X > 1, delay: 2026-01-01, set: { f: 1 }", "'delay' is a number of days")]
    [InlineData("at: 3, ends_when: X > 1, move: { to: X, count: 1 }", "no spell to end")]
    public void A_key_that_cannot_act_is_refused(string intervention, string problem) =>
        Assert.Contains(
            problem, Assert.Single(Scenarios.Problems($"interventions: {{ act: {{ {intervention} }} }}", Scenarios.Integral))
        );
}
