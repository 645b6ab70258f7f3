namespace ZikaCluster.Tests.Engine;

/// <summary>Measures over a stretch of the run, on X = 100·exp(−t / 10).</summary>
public class ReductionTests
{
    public static TheoryData<string, double> ClosedForms =>
        new()
        {
            { "value_at(X, 14)", X(14) },
            { "value_at(X, 2026-01-15)", X(14) },
            { "value_at(X, day=first_day(X < 50))", X(7) },
            { "first_day(X < 20)", 21 },
            { "first_day(t > 1e6) > 0", 0 },
            { "lowest(X)", X(70) },
            { "lowest(X, 5, 22)", X(21) },
            { "peak(X, 5, 22)", X(7) },
            { "peak_day(Y, 7, 21)", 21 },
            { "average(2 * t)", 70 },
            { "average(2 * t, 3, 10.5)", 13.5 },
            { "average(X, 7, 21)", (X(7) + (2 * X(14)) + X(21)) / 4 },
            { "average(X, 7, 7)", X(7) },
            { "total(new, 7, 21)", X(7) - X(21) },
            { "total(new, 7, 7)", 0 },
            { "total(new, from=2.5, until=2026-01-12)", X(2.5) - X(11) },
            { "total(new, 1, 1 / k)", X(1) - X(10) },
            { "total(new, first_day(X < 50), 70)", X(7) - X(70) },
        };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void A_measure_on_weekly_rows_has_its_closed_form(string measure, double expected)
    {
        Near.Equal(expected, Solved.Of(Weekly(measure), Scenarios.Decay).Members("m")[0], 1e-5);
        Assert.Empty(Scenarios.Problems(Weekly(measure), Scenarios.Decay));
    }

    [Fact]
    public void A_total_up_to_an_uncertain_day_is_each_members_own()
    {
        var run = Solved.Of($"{Weekly("total(new, 0, end)")}\ndefine: {{ end: uniform(1, 80) }}\nmembers: 40", Scenarios.Decay);

        Assert.Contains(run.Members("end"), end => end > 70);
        foreach ((double end, double total) in run.Members("end").Zip(run.Members("m")))
        {
            Assert.Equal(end > 70 ? double.NaN : 100 - X(end), total, tolerance: 1e-3);
        }
    }

    [Theory]
    [InlineData("first_day(X > 100)")]
    [InlineData("first_day(0 * X / 0)")]
    [InlineData("value_at(X, first_day(X < 50) + 1)")]
    [InlineData("total(new, 0, first_day(X < 50) + 1)")]
    public void A_day_that_never_comes_or_has_no_row_leaves_the_measure_undefined(string measure) =>
        Assert.Equal(double.NaN, Solved.Of(Weekly(measure), Scenarios.Decay).Members("m")[0]);

    [Theory]
    [InlineData("value_at(X, 10)", "there is no row on day 10; the nearest are on days 7 and 14")]
    [InlineData("value_at(X, 77)", "asks for day 77, but the run goes from day 0 to day 70")]
    [InlineData("total(new, 2025-12-25, 7)", "asks for day -7")]
    [InlineData("peak(X, 21, 7)", "put the earlier day first")]
    [InlineData("peak(X, 8, 13)", "finds no row from day 8 to day 13")]
    [InlineData("peak(X, 8)", "peak takes 1 or 3 arguments, not 2")]
    [InlineData("peak(X, 0, Y)", "'Y' changes with time")]
    [InlineData("total(X, 0, 7)", "suits incidence only")]
    [InlineData("total(new^2, 0, 3)", "this total changes with 'step'")]
    [InlineData("first_day(X = 3)", "compare with '=='")]
    public void A_stretch_that_cannot_be_meant_is_named(string measure, string problem) =>
        Assert.Contains(problem, Assert.Single(Scenarios.Problems(Weekly(measure), Scenarios.Decay)));

    [Theory]
    [InlineData("total(max(0, 0.2 * new))", false)]
    [InlineData("total(0.2 * new + 1e-9)", false)]
    [InlineData("total(new + 1)", true)]
    [InlineData("total(max(0, new - t * new))", true)]
    public void A_guard_that_changes_no_total_gets_no_warning(string measure, bool warns) =>
        Assert.Equal(warns ? 1 : 0, Scenarios.Problems(Weekly(measure), Scenarios.Decay).Length);

    private static double X(double day) => 100 * Math.Exp(-day / 10);

    private static string Weekly(string measure) =>
        $"time: {{ start: 2026-01-01, days: 70, step: 7 }}\nmeasures: {{ m: \"{measure}\" }}";
}
