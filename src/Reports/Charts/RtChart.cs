using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports.Charts;

/// <summary>The reproduction number over the fitted counts, with its bands, against the line at 1.</summary>
internal static class RtChart
{
    public static PlotModel Of(RunResults results, FitResults fit)
    {
        DateTime start = DateOf(fit.Fitted[0].FirstDate);
        DateTime end = DateOf(fit.Fitted[^1].LastDate).AddDays(1);
        DateTime[] days = [.. fit.Fitted.Select(MiddleOf), end];
        Statistics[] rts = [.. fit.Fitted.Select(row => row.Rt), fit.Rt];
        LinearAxis values = Chart.Numbers(Say("reproduction number, rt"), hasGrid: true);
        values.Minimum = 0;
        values.ExtraGridlines = [1];
        values.ExtraGridlineColor = OxyColors.Black;
        values.MinimumRange = 1.2;
        values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Time(start, (end - start).TotalDays), values);
        chart.Shade(At(0.025), At(0.975), Chart.Tint(2, Chart.Light));
        chart.Shade(At(0.25), At(0.75), Chart.Tint(2, Chart.Dark));
        var median = new LineSeries { Color = Chart.Colour(2) };
        median.Points.AddRange(At(0.5));
        chart.Series.Add(median);
        chart.AddReadouts(days.Length, row => (CalendarAxis.DayOf(days[row]), Readout(row)));
        return chart;

        string Readout(int row)
        {
            CurvePoint rt = results.PointOf(day: 0, rts[row]);
            return $"{Date(days[row])}\nrt: {results.InWords(rt)}";
        }

        IEnumerable<DataPoint> At(double level) =>
            days.Zip(rts, (day, rt) => new DataPoint(CalendarAxis.DayOf(day), results.Quantile(rt, level)));
    }

    private static DateTime MiddleOf(CountRow row)
    {
        DateTime first = DateOf(row.FirstDate);
        return first + ((DateOf(row.LastDate).AddDays(1) - first) / 2);
    }
}
