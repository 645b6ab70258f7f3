using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>A measure over a sweep: a line for one quantity, and a heat map for two.</summary>
internal static class SweepChart
{
    private const int MostMarkers = 40;
    private const int MostLabels = 8;

    /// <summary>Null with no sweep, or with one that has too many dimensions to draw.</summary>
    public static Figure? Of(RunResults results, string measure)
    {
        List<SweptArm> arms = SweptArms(results, measure);
        string[] keys = [.. VaryingKeys(arms)];
        PlotModel? chart = keys switch
        {
            [var x] => Line(results, x, measure, arms),
            [var x, var y] => HeatMap(results, x, y, measure, arms),
            _ => null,
        };
        return chart is null
            ? null
            : new Figure(chart, Say("{0} over {1}", Term(measure), Formatting.Listed(keys)));
    }

    private static List<SweptArm> SweptArms(RunResults results, string measure)
    {
        Dictionary<string, ArmDetails> details = results.Overview.Arms.Zip(results.Overview.ArmDetails).ToDictionary();
        List<SweptArm> arms = [];
        foreach (StatisticsRow row in results.Measures.Where(row => row.Name == measure))
        {
            ArmDetails arm = details[row.Arm];
            if (arm.Swept.Count > 0 && double.IsFinite(row.Statistics.Mean))
            {
                arms.Add(new SweptArm(arm.Swept, row.Statistics));
            }
        }

        return arms;
    }

    // Those that every arm sets, and not all to one value.
    private static IEnumerable<string> VaryingKeys(List<SweptArm> arms)
    {
        foreach (string key in arms.SelectMany(arm => arm.At.Keys).Distinct())
        {
            bool isSetByAll = arms.All(arm => arm.At.ContainsKey(key));
            if (isSetByAll && ValuesOf(key, arms).Length > 1)
            {
                yield return key;
            }
        }
    }

    private static double[] ValuesOf(string key, List<SweptArm> arms) =>
        [.. arms.Select(arm => arm.At[key]).Distinct().Order()];

    private static PlotModel Line(RunResults results, string x, string measure, List<SweptArm> arms)
    {
        SweptArm[] points = [.. arms.OrderBy(arm => arm.At[x])];
        LinearAxis values = Chart.Numbers(Term(measure), hasGrid: true);
        values.MinimumPadding = values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Numbers(x), values);
        var line = new LineSeries
        {
            Color = Chart.Colour(0),
            MarkerType = points.Length <= MostMarkers ? MarkerType.Circle : MarkerType.None,
            MarkerFill = Chart.Colour(0),
        };
        line.Points.AddRange(At(0.5));
        chart.Shade(At(0.025), At(0.975), Chart.Tint(0, opacity: 45));
        chart.Series.Add(line);
        chart.AddReadouts(points.Length, row => (points[row].At[x], Readout(points[row])));
        return chart;

        string Readout(SweptArm arm)
        {
            string value = results.InWords(results.PointOf(day: 0, arm.Statistics));
            return $"{x} = {Formatting.Rounded(arm.At[x])}\n{Term(measure)}: {value}";
        }

        IEnumerable<DataPoint> At(double level) =>
            points.Select(point => new DataPoint(point.At[x], results.Quantile(point.Statistics, level)));
    }

    // Cells are evenly spaced whatever their values, so a sweep over decades reads as well as an even one.
    private static PlotModel HeatMap(RunResults results, string x, string y, string measure, List<SweptArm> arms)
    {
        double[] columns = ValuesOf(x, arms);
        double[] rows = ValuesOf(y, arms);
        PlotModel chart = Chart.New(Steps(x, columns), Steps(y, rows));
        chart.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = Chart.Title(Term(measure)),
                Palette = OxyPalettes.Viridis(48),
                LabelFormatter = value => Formatting.Rounded(value),
                MinorTickSize = 0,
                AxisTitleDistance = 10,
            }
        );
        var map = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSharpness };
        foreach (SweptArm arm in arms)
        {
            int column = Array.IndexOf(columns, arm.At[x]);
            int row = Array.IndexOf(rows, arm.At[y]);
            double median = results.Median(arm.Statistics);
            map.Items.Add(new RectangleItem(column - 0.5, column + 0.5, row - 0.5, row + 0.5, median));
        }

        chart.Series.Add(map);
        chart.AddReadouts(columns.Length, column => (column, Readout(columns[column])));
        return chart;

        string Readout(double column)
        {
            IEnumerable<string> cells = arms.Where(arm => arm.At[x] == column).Take(MostLabels)
                .Select(arm => $"{y} = {Formatting.Rounded(arm.At[y])}: {Formatting.Rounded(results.Median(arm.Statistics))}");
            return string.Join('\n', cells.Prepend($"{x} = {Formatting.Rounded(column)}"));
        }
    }

    private static LinearAxis Steps(string title, double[] values)
    {
        LinearAxis axis = Chart.Numbers(title);
        axis.Minimum = -0.5;
        axis.Maximum = values.Length - 0.5;
        axis.MajorStep = 1 + (values.Length / MostLabels);
        axis.LabelFormatter = position =>
        {
            int index = Math.Clamp((int)Math.Round(position), 0, values.Length - 1);
            return Formatting.Rounded(values[index]);
        };
        return axis;
    }

    /// <summary>An arm's place in the sweep, and the measure there.</summary>
    private sealed record SweptArm(IDictionary<string, double> At, Statistics Statistics);
}
