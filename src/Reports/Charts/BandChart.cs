using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Reports.Charts;

/// <summary>An output over time: a line for the median, and shading for the middle 50 and 95 % of members.</summary>
internal static class BandChart
{
    private const int MostPoints = 800;

    public static PlotModel Of(RunResults results, string output)
    {
        IReadOnlyList<CurvePoint> curve = results.Curve(results.Baseline, output);
        LinearAxis values = Chart.Numbers(output, hasGrid: true);
        values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(TimeAxis(results.Start, curve[^1].Day), values);
        Assumption? compartment = results.Overview.Assumptions.FirstOrDefault(value => value.Name == $"initial.{output}" && value.About.Length > 0);
        chart.Title = compartment is null ? output : $"{output}: {compartment.About}";
        CurvePoint[] points = [.. Thin(curve)];
        if (points.All(point => !(point.Low < 0)))
        {
            values.Minimum = 0;
        }

        if (results.IsEnsemble)
        {
            Shade(point => point.Low, point => point.High, opacity: 40);
            Shade(point => point.LowerQuartile, point => point.UpperQuartile, opacity: 70);
        }

        var line = new LineSeries { Color = Chart.Colour(0), StrokeThickness = 2 };
        line.Points.AddRange(points.Select(point => At(point, point.Median)));
        chart.Series.Add(line);
        return chart;

        DataPoint At(CurvePoint point, double value) => new(point.Day + (results.Start is { } start ? DateTimeAxis.ToDouble(start) : 0), value);

        void Shade(Func<CurvePoint, double> low, Func<CurvePoint, double> high, byte opacity)
        {
            var band = new AreaSeries { Fill = OxyColor.FromAColor(opacity, Chart.Colour(0)), Color = OxyColors.Transparent };
            CurvePoint[] defined = [.. points.Where(point => double.IsFinite(point.Median))];
            band.Points.AddRange(defined.Select(point => At(point, high(point))));
            band.Points2.AddRange(defined.Select(point => At(point, low(point))));
            chart.Series.Add(band);
        }
    }

    private static Axis TimeAxis(DateTime? start, double days)
    {
        Axis axis = start is null
            ? Chart.Numbers("day")
            : new DateTimeAxis { Title = "date", StringFormat = days > 200 ? "MMM yyyy" : "d MMM yyyy", IntervalLength = 90, MinorTickSize = 0, AxisTitleDistance = 10 };
        axis.Minimum = start is { } first ? DateTimeAxis.ToDouble(first) : 0;
        axis.Maximum = axis.Minimum + days;
        return axis;
    }

    // Of each run of rows, the lowest and the highest stay, so that no peak is lost.
    private static IEnumerable<CurvePoint> Thin(IReadOnlyList<CurvePoint> curve) => curve.Count <= MostPoints
        ? curve
        : curve.Chunk(1 + (2 * curve.Count / MostPoints))
            .SelectMany(rows => new[] { rows.MinBy(row => row.Median), rows.MaxBy(row => row.High) }.OrderBy(row => row.Day))
            .Prepend(curve[0]).Append(curve[^1]);
}
