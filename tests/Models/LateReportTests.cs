using ZikaCluster.Models.Cases;

namespace ZikaCluster.Tests.Models;

public class LateReportTests
{
    private static readonly DateOnly Sunday = new(2026, 1, 4);

    [Theory]
    [InlineData("200,220,240,250,280,290,150", "", true)]
    [InlineData("200,220,240,250,280,290,150", ", reported: [1]", false)]
    [InlineData("200,220,240,250,280,290,150", ", incomplete: 1", false)]
    [InlineData("200,220,240,250,280,290,245", "", false)]
    [InlineData("3200,1600,800,400,200,100,50", "", false)]
    [InlineData("200,90,310,120,280,290,150", "", false)]
    [InlineData("6,7,6,8,7,8,3", "", false)]
    [InlineData("300,500,800,1300,2100,3400,5200,6800,7000,6016,4427,3548,2574,1961,752", "", true)]
    public void Only_a_fall_that_the_counts_have_not_led_up_to_looks_late(string counts, string keys, bool looksLate)
    {
        string table = Fitted.WeeklyTable(counts.Split(','));
        string text = $"time: {{ start: 2026-01-04 }}\nfit: {{ data: t.csv, drift: [rate]{keys} }}";

        Assert.Equal(looksLate, Scenarios.Problems(text, Fitted.Steady, table).Any(problem => problem.Contains("Late reports")));
    }

    [Theory]
    [InlineData("reported: [0.9, 0.5]", new[] { 0.9, 0.5 })]
    [InlineData("reported: [0.9, 0.5], incomplete: 1", new[] { 0.9 })]
    [InlineData("reported: 0.5", new[] { 0.5 })]
    public void Shares_end_with_the_last_row_of_the_file(string keys, double[] expected) =>
        Assert.Equal(expected, Fitted.Weekly("rate: 4", [30, 31, 29, 27, 15], $"drift: [rate], {keys}").Reported);

    [Theory]
    [InlineData(1, 3, new double[0])]
    [InlineData(1, 4, new[] { 0.8, 0.5 })]
    [InlineData(1, 20, new[] { 0.8, 0.5 })]
    [InlineData(2, 5, new[] { 0.8, 0.5 })]
    public void A_track_learns_the_shares_once_three_rows_have_been_revised(int weeksBetween, int versions, double[] expected)
    {
        Counts track = AsOf(6, [0.5, 0.8]);
        for (int version = 1; version < versions; version++)
        {
            track = Revisions.Remember(track, AsOf(6 + (version * weeksBetween), [0.5, 0.8]));
        }

        Assert.Equal(expected, Revisions.SharesOf(track));
    }

    [Fact]
    public void A_row_that_is_dropped_takes_its_share_with_it()
    {
        Counts track = Enumerable.Range(7, 5).Aggregate(
            AsOf(6, [0.5, 0.8]), (earlier, weeks) => Revisions.Remember(earlier, AsOf(weeks, [0.5, 0.8]))
        );

        Counts dropped = Revisions.Remember(track, track with { Reports = [.. track.Reports.SkipLast(1)] });

        Assert.Equal([0.8], Revisions.SharesOf(dropped));
    }

    [Fact]
    public void Counts_that_are_never_revised_teach_nothing()
    {
        Counts track = Enumerable.Range(7, 10).Aggregate(
            AsOf(6, []), (earlier, weeks) => Revisions.Remember(earlier, AsOf(weeks, []))
        );

        Assert.Empty(Revisions.SharesOf(track));
    }

    [Theory]
    [InlineData("60,110,50,62,91,77,0,0,0", "'incomplete: 3'")]
    [InlineData("60,110,50,120,62,91,77,20", "note: the count from 2026-02-22 is 20")]
    [InlineData("9,6,7,3,2,0,0,0", null)]
    public void Zeros_or_a_deep_fall_after_noisy_counts_are_pointed_out(string counts, string? finding)
    {
        string table = Fitted.WeeklyTable(counts.Split(','));

        string[] found = Scenarios.Problems("time: { start: 2026-01-04 }\nfit: { data: t.csv, drift: [rate] }", Fitted.Steady, table);

        string[] late = [.. found.Where(problem => problem.Contains("incomplete"))];
        Assert.Equal(finding is null ? 0 : 1, late.Length);
        Assert.All(late, problem => Assert.Contains(finding, problem));
    }

    [Fact]
    public void An_older_files_incomplete_row_is_passed_over_and_the_tracks_last_one_stays()
    {
        Counts track = AsOf(8, []);
        Counts older = AsOf(5, [0.5]) with { Incomplete = 1 };

        Assert.True(track.With(older).IsSameAs(track));
    }

    // The final counts grow by 100 a week.
    private static Counts AsOf(int weeks, double[] sharesByAge)
    {
        IEnumerable<Report> reports = Enumerable.Range(0, weeks).Select(week =>
            new Report(
                Sunday.AddDays(7 * week),
                100 * (week + 1) * (weeks - 1 - week < sharesByAge.Length ? sharesByAge[weeks - 1 - week] : 1)
            )
        );
        return new Counts([.. reports], Period.Week, IsCumulative: false, Incomplete: 0, Order: null);
    }
}
