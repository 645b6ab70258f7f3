using OxyPlot;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>Every output of every arm on one pair of axes, as papers draw them. It suits runs of one member.</summary>
internal static class LineChart
{
    public static PlotModel Of(RunResults results)
    {
        // A sweep's baseline repeats one of its arms.
        string[] arms = [.. results.Arms.Skip(results.Arms.Count > 1 ? 1 : 0)];
        List<string> outputs = [.. results.Overview.Outputs];
        string title = outputs.Count <= 2 ? string.Join(", ", outputs.Select(results.WithUnit)) : "size of each compartment";
        OxyPlot.Axes.LinearAxis values = Chart.Numbers(title, hasGrid: true);
        (values.Minimum, values.MaximumPadding) = (0, 0.05);
        double lastDay = results.Curve(arms[0], outputs[0])[^1].Day;
        PlotModel chart = Chart.New(Chart.Time(start: null, lastDay), values);
        chart.AddLegend();
        foreach ((int a, string arm) in arms.Index())
        {
            foreach ((int o, string output) in outputs.Index())
            {
                var line = new LineSeries
                {
                    Title = TitleOf(arm, output),
                    Color = Chart.Colour(arms.Length == 1 ? o : a),
                    Dashes = Chart.Dash(outputs.Count == 1 ? a : o),
                };
                IReadOnlyList<CurvePoint> curve = results.Curve(arm, output);
                line.Points.AddRange(curve.Select(point => new DataPoint(point.Day, point.Median)));
                chart.Series.Add(line);
            }
        }

        return chart;

        string TitleOf(string arm, string output)
        {
            if (arms.Length == 1)
            {
                return output;
            }

            return outputs.Count == 1 ? arm : $"{output}, {arm}";
        }
    }
}
