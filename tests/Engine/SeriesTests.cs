namespace ZikaCluster.Tests.Engine;

public class SeriesTests
{
    private const string Scenario =
        "parameters: { f: series(t.csv, rain) }\ntime: { start: 2026-01-01, days: 40 }\noutputs: [X, f]";

    [Theory]
    [InlineData("day,heat,rain\n10,9,2\n20,9,4.5\n30,9,0\n")]
    [InlineData("date,rain\n2026-01-31,0\n2026-01-21,4.5\n2026-01-11,2")]
    [InlineData("\uFEFFRainfall;;\r\n\r\nrain;Date\r\n2;2026-01-11\r\n4,5;2026-01-21\r\n0;2026-01-31\r\n;\r\n")]
    [InlineData("day\train\n10\t 2\n20\t\"4.5\"\n30\t0\n")]
    [InlineData("date,rain\n46033,2\n46043,4.5\n46053,0")]
    [InlineData("Lluvia\nFecha;Rain\n11 ene 2026;2\n21/01/2026;4,5\n31/01/2026;0\nTotal;6,5")]
    public void A_series_is_joined_by_straight_lines_and_holds_its_ends(string table)
    {
        var run = Solved.Of(Scenario, Scenarios.Integral, table: table);

        Assert.Equal([2, 2, 3.25, 4.5, 0, 0], new[] { 0, 10, 15, 20, 30, 40 }.Select(day => run.At("f", day)));
        Near.Equal(20 + 32.5 + 22.5, run.At("X", 40), 1e-12);
    }

    [Theory]
    [InlineData("day,T\n10,2\n20,4.5", "T")]
    [InlineData("T,day\n2,10\n4.5,20", "T")]
    [InlineData("t,T\n10,2\n20,4.5", "T")]
    [InlineData("day,T\n10,2\n20,4.5", "t")]
    [InlineData("day,week\n10,2\n20,4.5", "week")]
    public void A_column_that_is_asked_for_as_values_is_not_taken_for_the_time(string table, string column)
    {
        var run = Solved.Of(Scenario.Replace("rain", column), Scenarios.Integral, table: table);

        Assert.Equal([2, 3.25, 4.5], new[] { 10, 15, 20 }.Select(day => run.At("f", day)));
    }

    [Fact]
    public void A_short_spike_and_a_test_on_a_series_are_not_stepped_over()
    {
        const string Table = "day,rain\n0,0\n30.1,0\n30.11,100\n30.12,0";

        Near.Equal(1, Solved.Of(Scenario, Scenarios.Integral, table: Table).At("X", 40), 1e-9);
        Near.Equal(
            0.005,
            Solved.Of(Scenario.Replace("rain) }", "rain) > 75 }"), Scenarios.Integral, table: Table).At("X", 40),
            1e-8
        );
    }

    [Theory]
    [InlineData("day,rian\n1,2", "s.yaml:1:18: t.csv has no column 'rain'; did you mean 'rian'?")]
    [InlineData("rain,heat\n1,2\n3,4", "t.csv:1:1: no dates or weeks are found under 'heat'")]
    [InlineData("day,rain\n1,2\n1,3", "t.csv:3:1: '1' is given twice")]
    [InlineData("day,rain\n1,2,5", "t.csv:2:1: the row has more cells than the header")]
    [InlineData("day,rain\n1,\"1,250\"", "t.csv:2:1: '1,250' is not a number that can be read only one way")]
    [InlineData(
        "date,rain\n01/02/2026,1",
        "t.csv:2:1: '01/02/2026' can be read in more than one way; write dates as year-month-day"
    )]
    [InlineData("day,rain\n1,2\n2,\n3,1", "s.yaml:1:18: warning: t.csv has rows with no rain")]
    [InlineData("date,rain\n2025-01-11,2\n2025-01-21,3", "s.yaml:1:18: warning: all of t.csv lies outside the run")]
    public void A_mistake_in_a_table_is_placed(string table, string expected) =>
        Assert.StartsWith(expected, Assert.Single(Scenarios.Problems(Scenario, Scenarios.Integral, table)));

    [Fact]
    public void Other_data_miss_the_cache()
    {
        static string KeyOf(string table) =>
            ZikaCluster.Models.Scenarios.ArmKey.Of(Scenarios.Resolve(Scenario, Scenarios.Integral, table).Baseline, "");

        Assert.NotEqual(KeyOf("day,rain\n1,2\n9,3"), KeyOf("day,rain\n1,2\n9,4"));
    }
}
