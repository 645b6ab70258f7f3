using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using static ZikaCluster.Reports.ForecastWording;

namespace ZikaCluster.Reports.Charts;

/// <summary>The reported counts, over what the fitted model would report and what it forecasts.</summary>
internal sealed class CountsChart
{
    private const int LeastPeriodsAhead = 8;
    private const int LeastDaysAhead = 56;

    // Early in an outbreak the upper limit can dwarf the counts. Past this ratio, the scale is of square roots.
    private const double DwarfingRatio = 4;

    private readonly RunResults? _results;
    private readonly CountRow[] _fitted;
    private readonly CountRow[] _ahead;

    // Rows of other lengths than this one's are scaled to it.
    private readonly CountRow _usual;
    private bool _isOfRoots;

    private CountsChart(RunResults? results, IEnumerable<CountRow> fitted, IEnumerable<CountRow> forecast)
    {
        _results = results;
        _fitted = [.. fitted];
        _ahead = [.. forecast.TakeWhile(IsShown)];
        _usual = _ahead.FirstOrDefault(_fitted[^1]);
    }

    private double FirstDay => Day(_fitted[0].FirstDate);

    private double LastFittedDay => Day(_fitted[^1].LastDate);

    public static PlotModel Of(RunResults results, FitResults fit) =>
        new CountsChart(results, fit.Fitted, fit.Forecast).Draw(fit.Observes);

    public static PlotModel OfCountsAlone(IEnumerable<CountRow> rows) => new CountsChart(results: null, rows, []).Draw("cases");

    public static PlotModel OfCell(RunResults results, FitResults cell)
    {
        PlotModel chart = Of(results, cell);
        chart.Title = Chart.Title(cell.Location);
        chart.IsLegendVisible = false;
        return chart;
    }

    private static double Day(string date) => CalendarAxis.DayOf(Formatting.DateOf(date));

    private static double MiddleOf(CountRow row) => Day(row.FirstDate) + (DaysOf(row) / 2);

    // A long forecast would squeeze the counts into a corner.
    private bool IsShown(CountRow forecast, int index)
    {
        double reach = Math.Max(LeastDaysAhead, (LastFittedDay - FirstDay) / 2);
        return index < LeastPeriodsAhead || Day(forecast.LastDate) - LastFittedDay <= reach;
    }

    private PlotModel Draw(string counted)
    {
        CountRow[] all = [.. _fitted, .. _ahead];
        double highest = Math.Max(1, _fitted.Max(row => Point(row, row.Count).Y));
        _isOfRoots = At(all, 0.975)
            .Any(point => point.Y > DwarfingRatio * Math.Max(highest, 5));
        string unit = Unit(counted, _usual);
        LinearAxis values = _isOfRoots
            ? Chart.Styled(new RootAxis(), Say("{0}, root scale", unit), hasGrid: true)
            : Chart.Numbers(unit, hasGrid: true);
        (values.Minimum, values.MinimumRange, values.MaximumPadding) = (0, 1, 0.05);
        double days = Day(all[^1].LastDate) + 1 - FirstDay;
        PlotModel chart = Chart.New(Chart.Time(Formatting.DateOf(all[0].FirstDate), days), values);
        if (_results is not null)
        {
            chart.AddLegend();
            AddBands(chart, _fitted, colour: 0, Say("fitted"));
            AddBands(chart, [_fitted[^1], .. _ahead], colour: 1, Say("forecast"));
            chart.Annotations.Add(
                new LineAnnotation { Type = LineAnnotationType.Vertical, X = LastFittedDay + 1, Color = OxyColors.Gray }
            );
        }

        var counts = new ScatterSeries
        {
            Title = Say("reported"),
            MarkerType = MarkerType.Circle,
            MarkerFill = OxyColors.Black,
            MarkerSize = _fitted.Length > 60 ? 2.2 : 3.5,
        };
        IEnumerable<DataPoint> reported = _fitted.Select(row => Point(row, row.Count));
        counts.Points.AddRange(reported.Select(point => new ScatterPoint(point.X, point.Y)));
        chart.Series.Add(counts);
        chart.AddReadouts(all.Length, row => (MiddleOf(all[row]), Readout(all[row], row >= _fitted.Length)));
        return chart;
    }

    private string Readout(CountRow row, bool isAhead)
    {
        string reported = isAhead ? "" : $"\n{Say("reported")}: {Formatting.Count(row.Count)}";
        string[]? model = _results is null
            ? null
            : Row(isAhead ? Say("forecast") : Say("fitted"), level => _results.Quantile(row.Predicted, level));
        return DatesOf(row) + reported + (model is null ? "" : $"\n{model[0]}: {model[1]} ({model[^1]})");
    }

    private void AddBands(PlotModel chart, CountRow[] rows, int colour, string title)
    {
        chart.Shade(At(rows, 0.025), At(rows, 0.975), Chart.Tint(colour, Chart.Light));
        chart.Shade(At(rows, 0.25), At(rows, 0.75), Chart.Tint(colour, Chart.Dark));
        var median = new LineSeries { Color = Chart.Colour(colour), Title = title };
        median.Points.AddRange(At(rows, 0.5));
        chart.Series.Add(median);
    }

    private IEnumerable<DataPoint> At(CountRow[] rows, double level) =>
        _results is null
            ? []
            : rows.Select(row => Point(row, _results.Quantile(row.Predicted, level))).Where(point => double.IsFinite(point.Y));

    private DataPoint Point(CountRow row, double count)
    {
        double height = IsMonth(_usual) ? count : count * DaysOf(_usual) / DaysOf(row);
        return new DataPoint(MiddleOf(row), _isOfRoots ? Math.Sqrt(height) : height);
    }
}
