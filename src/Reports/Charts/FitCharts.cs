using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>The counts over what the fitted model would report, and each prior beside its posterior.</summary>
internal static class FitCharts
{
    private const int LeastShownAhead = 8;

    public static PlotModel Counts(RunResults results, FitResults fit)
    {
        // A long forecast would squeeze the counts into a corner.
        CountRow[] ahead =
        [
            .. fit.Forecast.TakeWhile(
                (row, index) =>
                    index < LeastShownAhead
                    || Day(row.LastDate) - Day(fit.Fitted[^1].LastDate)
                        <= Math.Max(56, (Day(fit.Fitted[^1].LastDate) - Day(fit.Fitted[0].FirstDate)) / 2)
            ),
        ];
        double period = DaysOf(ahead[0]),
            first = Day(fit.Fitted[0].FirstDate),
            today = Day(fit.Fitted[^1].LastDate) + 1;
        bool isUneven = period < 28 && fit.Fitted.Any(row => DaysOf(row) != period);
        LinearAxis values = Chart.Numbers(
            $"{fit.Observes} per {(period == 1 ? "day" : period == 7 ? "week" : isUneven ? $"{period} days" : "period")}",
            hasGrid: true
        );
        PlotModel chart = Chart.New(
            Chart.Time(DateTimeAxis.ToDateTime(first, TimeSpan.FromSeconds(1)), Day(ahead[^1].LastDate) + 1 - first),
            values
        );
        chart.AddLegend();
        foreach (
            (CountRow[] rows, int colour, string title) in new[]
            {
                (fit.Fitted.ToArray(), 0, "fitted"),
                ([fit.Fitted[^1], .. ahead], 1, "forecast"),
            }
        )
        {
            chart.Shade(At(rows, 0.025), At(rows, 0.975), OxyColor.FromAColor(40, Chart.Colour(colour)));
            chart.Shade(At(rows, 0.25), At(rows, 0.75), OxyColor.FromAColor(70, Chart.Colour(colour)));
            var median = new LineSeries { Color = Chart.Colour(colour), Title = title };
            median.Points.AddRange(At(rows, 0.5));
            chart.Series.Add(median);
        }

        var counts = new ScatterSeries
        {
            Title = "reported",
            MarkerType = MarkerType.Circle,
            MarkerFill = OxyColors.Black,
            MarkerSize = fit.Fitted.Count > 60 ? 2.2 : 3.5,
        };
        counts.Points.AddRange(
            fit.Fitted.Select(row => Point(row, row.Count)).Select(point => new ScatterPoint(point.X, point.Y))
        );
        chart.Series.Add(counts);
        chart.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = today,
                Color = OxyColors.Gray,
            }
        );

        // Early in an outbreak the upper limit can dwarf everything else, so it may run off the top.
        double tallest = Math.Max(
            counts.Points.Max(point => point.Y),
            At([.. fit.Fitted, .. ahead], 0.75).Select(point => point.Y).DefaultIfEmpty().Max()
        );
        (values.Minimum, values.Maximum) = (
            0,
            1.05
                * Math.Max(
                    1,
                    Math.Clamp(
                        At([.. fit.Fitted, .. ahead], 0.975).Select(point => point.Y).DefaultIfEmpty().Max(),
                        tallest,
                        2.5 * tallest
                    )
                )
        );
        return chart;

        DataPoint Point(CountRow row, double count) =>
            new(Day(row.FirstDate) + (DaysOf(row) / 2), isUneven ? count * period / DaysOf(row) : count);

        IEnumerable<DataPoint> At(CountRow[] rows, double level) =>
            rows.Select(row => Point(row, results.Quantile(row.Predicted, level))).Where(point => double.IsFinite(point.Y));
    }

    public static PlotModel Of(Marginal marginal)
    {
        Axis values = marginal.Logarithmic ? Chart.Decades(marginal.Name) : Chart.Numbers(marginal.Name);
        PlotModel chart = Chart.New(
            values,
            new LinearAxis
            {
                Title = "density",
                Minimum = 0,
                MaximumPadding = 0.05,
                TickStyle = TickStyle.None,
                LabelFormatter = _ => "",
            }
        );
        chart.AddLegend();
        foreach (
            (Marginal.Types.Histogram bins, OxyColor colour, string title) in new[]
            {
                (marginal.Prior, Chart.Colour(7), "prior"),
                (marginal.Posterior, Chart.Colour(0), "posterior"),
            }
        )
        {
            double width = (bins.High - bins.Low) / bins.Shares.Count;
            var area = new AreaSeries
            {
                Title = title,
                Color = colour,
                Color2 = OxyColors.Transparent,
                Fill = OxyColor.FromAColor(70, colour),
                StrokeThickness = 1.5,
            };
            area.Points.AddRange(
                bins.Shares.Select(
                        (share, bin) => (Place: bins.Low + ((bin + 0.5) * width), Height: width > 0 ? share / width : 0)
                    )
                    .Prepend((Place: bins.Low, Height: 0))
                    .Append((Place: bins.High, Height: 0))
                    .Select(point => new DataPoint(marginal.Logarithmic ? Math.Pow(10, point.Place) : point.Place, point.Height))
            );
            chart.Series.Add(area);
        }

        return chart;
    }

    private static double Day(string date) =>
        DateTimeAxis.ToDouble(DateTime.Parse(date, System.Globalization.CultureInfo.InvariantCulture));

    private static double DaysOf(CountRow row) => Day(row.LastDate) - Day(row.FirstDate) + 1;
}
