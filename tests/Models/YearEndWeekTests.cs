using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

/// <summary>
/// By the CDC's calendar, week 52 of 2015 ran from 27 December to 2 January, and week 1 of 2019 from 30 December.
/// </summary>
public class YearEndWeekTests
{
    [Theory]
    [InlineData("2016,Jan,52,4\n2016,Jan,1,3\n2016,Jan,2,5", "2015-12-27")]
    [InlineData("2015,Jan,52,4\n2016,Jan,1,3\n2016,Jan,2,5", "2015-12-27")]
    [InlineData("2018,12,52,4\n2018,12,1,3\n2019,1,2,5", "2018-12-23")]
    [InlineData("2018,12,52,4\n2019,12,1,3\n2019,1,2,5", "2018-12-23")]
    public void The_month_says_whether_a_year_is_the_calendars_or_the_weeks(string rows, string first)
    {
        var problems = new ProblemList();
        var file = new SourceFile("t.csv", $"year,month,week,cases\n{rows}");

        var read = CountsPreview.Of(file, CountsPreview.OptionsOf("", problems), problems);

        DateOnly start = DateOnly.Parse(first);
        Assert.Equal(
            [(start, 4), (start.AddDays(7), 3), (start.AddDays(14), 5.0)], read.Rows.Select(row => (row.First, row.Count))
        );
    }
}
