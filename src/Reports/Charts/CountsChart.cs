using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>The reported counts, over what the fitted model would report and what it forecasts.</summary>
internal sealed class CountsChart
{
    private const int LeastPeriodsAhead = 8;
    private const int LeastDaysAhead = 56;
    private const int ShortestMonth = 28;

    private readonly RunResults _results;
    private readonly FitResults _fit;
    private readonly double _firstDay;
    private readonly double _lastFittedDay;
    private readonly CountRow[] _ahead;
    private readonly double _period;

    // Rows of other lengths than the forecast's are then scaled to it.
    private readonly bool _isUneven;

    private CountsChart(RunResults results, FitResults fit)
    {
        (_results, _fit) = (results, fit);
        _firstDay = Day(fit.Fitted[0].FirstDate);
        _lastFittedDay = Day(fit.Fitted[^1].LastDate);
        _ahead = [.. fit.Forecast.TakeWhile(IsShown)];
        _period = DaysOf(_ahead[0]);
        _isUneven = _period < ShortestMonth && fit.Fitted.Any(row => DaysOf(row) != _period);
    }

    private string PeriodName =>
        _period switch
        {
            1 => "day",
            7 => "week",
            _ => _isUneven ? $"{_period} days" : "period",
        };

    public static PlotModel Of(RunResults results, FitResults fit) => new CountsChart(results, fit).Draw();

    public static PlotModel OfCell(RunResults results, FitResults cell)
    {
        PlotModel chart = Of(results, cell);
        chart.Title = cell.Location;
        chart.IsLegendVisible = false;
        return chart;
    }

    // A long forecast would squeeze the counts into a corner.
    private bool IsShown(CountRow forecast, int index)
    {
        double reach = Math.Max(LeastDaysAhead, (_lastFittedDay - _firstDay) / 2);
        return index < LeastPeriodsAhead || Day(forecast.LastDate) - _lastFittedDay <= reach;
    }

    private PlotModel Draw()
    {
        DateTime start = DateTimeAxis.ToDateTime(_firstDay, TimeSpan.FromSeconds(1));
        double days = Day(_ahead[^1].LastDate) + 1 - _firstDay;
        LinearAxis values = Chart.Numbers($"{_fit.Observes} per {PeriodName}", hasGrid: true);
        PlotModel chart = Chart.New(Chart.Time(start, days), values);
        chart.AddLegend();
        AddBands(chart, [.. _fit.Fitted], colour: 0, "fitted");
        AddBands(chart, [_fit.Fitted[^1], .. _ahead], colour: 1, "forecast");

        var counts = new ScatterSeries
        {
            Title = "reported",
            MarkerType = MarkerType.Circle,
            MarkerFill = OxyColors.Black,
            MarkerSize = _fit.Fitted.Count > 60 ? 2.2 : 3.5,
        };
        foreach (CountRow row in _fit.Fitted)
        {
            DataPoint point = Point(row, row.Count);
            counts.Points.Add(new ScatterPoint(point.X, point.Y));
        }

        chart.Series.Add(counts);
        chart.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = _lastFittedDay + 1,
                Color = OxyColors.Gray,
            }
        );
        values.Minimum = 0;
        values.Maximum = Top(highestCount: counts.Points.Max(point => point.Y));
        return chart;
    }

    private void AddBands(PlotModel chart, CountRow[] rows, int colour, string title)
    {
        chart.Shade(At(rows, 0.025), At(rows, 0.975), Chart.Tint(colour, Chart.Light));
        chart.Shade(At(rows, 0.25), At(rows, 0.75), Chart.Tint(colour, Chart.Dark));
        var median = new LineSeries { Color = Chart.Colour(colour), Title = title };
        median.Points.AddRange(At(rows, 0.5));
        chart.Series.Add(median);
    }

    // Early in an outbreak the upper limit can dwarf everything else, so it may run off the top.
    private double Top(double highestCount)
    {
        double mustShow = Math.Max(highestCount, Highest(0.75));
        double shown = Math.Clamp(Highest(0.975), mustShow, 2.5 * mustShow);
        return 1.05 * Math.Max(1, shown);
    }

    private double Highest(double level)
    {
        IEnumerable<DataPoint> points = At([.. _fit.Fitted, .. _ahead], level);
        return points.Select(point => point.Y).DefaultIfEmpty().Max();
    }

    private IEnumerable<DataPoint> At(CountRow[] rows, double level)
    {
        IEnumerable<DataPoint> points = rows.Select(row => Point(row, _results.Quantile(row.Predicted, level)));
        return points.Where(point => double.IsFinite(point.Y));
    }

    private DataPoint Point(CountRow row, double count)
    {
        double middle = Day(row.FirstDate) + (DaysOf(row) / 2);
        double height = _isUneven ? count * _period / DaysOf(row) : count;
        return new DataPoint(middle, height);
    }

    private static double Day(string date) => DateTimeAxis.ToDouble(DateTime.Parse(date, CultureInfo.InvariantCulture));

    private static double DaysOf(CountRow row) => Day(row.LastDate) - Day(row.FirstDate) + 1;
}
