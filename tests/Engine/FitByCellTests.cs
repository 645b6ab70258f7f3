using MathNet.Numerics.Distributions;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

public class FitByCellTests
{
    public const string Steady = """
        strata: { place: [north, south, east] }
        parameters: { "rate[place]": { value: "gamma(2, 1)", min: 0 } }
        compartments: { "X[place]": {} }
        flows: { "fill[place]": { to: X, rate: rate } }
        outputs: { "cases[place]": incidence(fill) }
        """;

    public const string Counts = """
        town,date,cases
        south,2026-01-04,70
        north,2026-01-04,8
        west,2026-01-04,999
        north,2026-01-11,13
        south,2026-01-11,64
        south,2026-01-18,75
        """;

    // A gamma prior and Poisson counts give a gamma posterior. A cell with no counts keeps its prior.
    [Theory]
    [InlineData("north", 2 + 21, 1 + 14)]
    [InlineData("south", 2 + 209, 1 + 21)]
    [InlineData("east", 2, 1)]
    public void Each_cell_gets_the_posterior_of_its_own_counts(string place, double shape, double rate)
    {
        var fitted = new Fitted(Resolve("likelihood: poisson", Counts));

        foreach (double level in (double[])[0.1, 0.5, 0.9])
        {
            Near.Equal(
                Gamma.InvCDF(shape, rate, level), fitted.Quantile($"rate[{place}]", level), 0, 0.15 * Math.Sqrt(shape) / rate
            );
        }
    }

    [Fact]
    public void A_filter_forecasts_each_cell_at_its_own_level()
    {
        string counts = "town,day,cases\n" + string.Concat(
            Enumerable.Range(0, 8).Select(week => $"north,{7 * week},7\nsouth,{7 * week},42\n")
        );
        Fit fit = Resolve("likelihood: poisson, horizons: 1, drift: { 'rate[place]': { sd: 0.02 } }", counts);

        double[] predictions = new Fitted(fit).Result.Predictions;

        Assert.Equal(["east", "north", "south"], fit.Locations);
        Assert.InRange(ZikaCluster.Engine.Summaries.Statistics.MedianAt(predictions, 16 + 1), 6, 8);
        Assert.InRange(ZikaCluster.Engine.Summaries.Statistics.MedianAt(predictions, 16 + 2), 38, 45);
    }

    [Fact]
    public void In_a_line_list_every_cell_has_a_count_for_every_week()
    {
        const string Cases = "town,date\nnorth,2026-01-04\nsouth,2026-01-13\nsouth,2026-01-14\nnorth,2026-01-24";

        Fit fit = Resolve("one_case_per_row: true, sum_to: week", Cases);

        Assert.Equal([0, 1, 0, 0, 0, 2, 0, 1, 0], fit.Observations.Select(row => row.Count));
    }

    [Theory]
    [InlineData("by: { place: town }", "warning: t.csv has no row for 'east', so the fit goes by the other cells alone")]
    [InlineData("by: { age: town }", "'by' must name a column for each index of 'cases', and for no other: place")]
    [InlineData("by: { place: city }", "has no column 'city'")]
    [InlineData("by: { place: cases }", "no row of t.csv is for any of the cells")]
    [InlineData("where: { town: south }", "'cases' has cells; name the case file's column for each index")]
    [InlineData("by: { place: town }, forecast: combined", "'forecast: combined' takes one series of counts")]
    public void What_does_not_match_is_said(string keys, string message) =>
        Assert.Contains(
            Scenarios.Problems($"time: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, {keys} }}", Steady, Counts),
            problem => problem.Contains(message)
        );

    private static Fit Resolve(string keys, string counts) =>
        Scenarios.Resolve(
            $"time: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, by: {{ place: town }}, {keys} }}", Steady, counts
        ).Fit;
}
