using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>A measure over a sweep: a line for one quantity, and a heat map for two.</summary>
internal static class SweepChart
{
    /// <summary>Null with no sweep, or with one that has too many dimensions to draw.</summary>
    public static Figure? Of(RunResults results, string measure)
    {
        Dictionary<string, ArmDetails> details = results.Overview.Arms.Zip(results.Overview.ArmDetails).ToDictionary();
        (IDictionary<string, double> At, Statistics Statistics)[] points =
        [
            .. results
                .Measures.Where(row =>
                    row.Name == measure && details[row.Arm].Swept.Count > 0 && double.IsFinite(row.Statistics.Mean)
                )
                .Select(row => (details[row.Arm].Swept, row.Statistics)),
        ];
        string[] keys =
        [
            .. points
                .SelectMany(point => point.At)
                .GroupBy(value => value.Key, value => value.Value)
                .Where(values => values.Count() == points.Length && values.Distinct().Skip(1).Any())
                .Select(values => values.Key),
        ];
        PlotModel? chart = keys switch
        {
            [var x] => Line(
                results,
                x,
                measure,
                [.. points.Select(point => (point.At[x], point.Statistics)).OrderBy(point => point.Item1)]
            ),
            [var x, var y] => HeatMap(
                x,
                y,
                measure,
                [.. points.Select(point => (point.At[x], point.At[y], results.Quantile(point.Statistics, 0.5)))]
            ),
            _ => null,
        };
        return chart is null ? null : new Figure(chart, $"{measure} over {string.Join(" and ", keys)}");
    }

    private static PlotModel Line(RunResults results, string x, string measure, (double At, Statistics Statistics)[] points)
    {
        LinearAxis values = Chart.Numbers(measure, hasGrid: true);
        values.MinimumPadding = values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Numbers(x), values);
        var line = new LineSeries
        {
            Color = Chart.Colour(0),
            MarkerType = points.Length <= 40 ? MarkerType.Circle : MarkerType.None,
            MarkerFill = Chart.Colour(0),
        };
        line.Points.AddRange(At(0.5));
        chart.Shade(At(0.025), At(0.975), OxyColor.FromAColor(45, Chart.Colour(0)));
        chart.Series.Add(line);
        return chart;

        IEnumerable<DataPoint> At(double level) =>
            points.Select(point => new DataPoint(point.At, results.Quantile(point.Statistics, level)));
    }

    // Cells are evenly spaced whatever their values, so a sweep over decades reads as well as an even one.
    private static PlotModel HeatMap(string x, string y, string measure, (double X, double Y, double Value)[] cells)
    {
        double[] columns = [.. cells.Select(cell => cell.X).Distinct().Order()],
            rows = [.. cells.Select(cell => cell.Y).Distinct().Order()];
        PlotModel chart = Chart.New(Steps(x, columns), Steps(y, rows));
        chart.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = measure,
                Palette = OxyPalettes.Viridis(48),
                LabelFormatter = value => Figures.Rounded(value),
                MinorTickSize = 0,
                AxisTitleDistance = 10,
            }
        );
        var map = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSharpness };
        map.Items.AddRange(
            cells
                .Select(cell => (I: Array.IndexOf(columns, cell.X), J: Array.IndexOf(rows, cell.Y), cell.Value))
                .Select(cell => new RectangleItem(cell.I - 0.5, cell.I + 0.5, cell.J - 0.5, cell.J + 0.5, cell.Value))
        );
        chart.Series.Add(map);
        return chart;
    }

    private static LinearAxis Steps(string title, double[] values)
    {
        LinearAxis axis = Chart.Numbers(title);
        (axis.Minimum, axis.Maximum, axis.MajorStep) = (-0.5, values.Length - 0.5, 1 + (values.Length / 12));
        axis.LabelFormatter = index => Figures.Rounded(values[Math.Clamp((int)Math.Round(index), 0, values.Length - 1)]);
        return axis;
    }
}
