using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// What a median and its band hide of stochastic members: the groups that they fall into, and their single courses.
/// </summary>
internal static class ChanceCharts
{
    public static PlotModel Histogram(ChanceRow row)
    {
        LinearAxis members = Chart.Numbers(Say("% of members"), hasGrid: true);
        members.Minimum = 0;
        members.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Numbers(Term(row.Measure)), members);
        var bars = new RectangleBarSeries { FillColor = Chart.Colour(0), StrokeColor = OxyColors.White, StrokeThickness = 0.5 };
        double width = (row.Histogram.High - row.Histogram.Low) / row.Histogram.Shares.Count;
        foreach ((int bin, double share) in row.Histogram.Shares.Index())
        {
            double left = row.Histogram.Low + (bin * width);
            bars.Items.Add(new RectangleBarItem(left, 0, left + width, 100 * share));
        }

        chart.Series.Add(bars);
        chart.AddReadouts(bars.Items.Select(bar => ((bar.X0 + bar.X1) / 2, Readout(bar))));
        return chart;

        static string Readout(RectangleBarItem bar)
        {
            string range = Formatting.Between(Formatting.Rounded(bar.X0, 3), Formatting.Rounded(bar.X1, 3));
            return $"{range}: {Formatting.Rounded(bar.Y1, 2)} %";
        }
    }

    public static PlotModel Courses(RunResults results)
    {
        LinearAxis values = Chart.Numbers(results.WithUnit(results.Overview.MainOutput), hasGrid: true);
        values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Time(results.Start, results.Courses[0][^1].Day), values);
        double origin = chart.Axes[0].Minimum;
        foreach ((int member, List<CurvePoint> course) in results.Courses.Index())
        {
            var line = new LineSeries { Color = Chart.Colour(member), StrokeThickness = 1 };
            line.Points.AddRange(course.Select(point => new DataPoint(origin + point.Day, point.Median)));
            chart.Series.Add(line);
        }

        List<CurvePoint> rows = results.Courses[0];
        chart.AddReadouts(rows.Count, row => (origin + rows[row].Day, Readout(row)));
        return chart;

        string Readout(int row)
        {
            IEnumerable<string> values = results.Courses.Select(course => Formatting.Rounded(course[row].Median));
            return $"{results.DayInWords(rows[row].Day)}\n{string.Join("; ", values)}";
        }
    }
}
