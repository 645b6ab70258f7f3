using OxyPlot;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>Every output of every arm on one pair of axes, as papers draw them. It suits runs of one member.</summary>
internal static class LineChart
{
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public static PlotModel Of(RunResults results)
    {
        // A sweep's baseline repeats one of its arms.
        string[] arms = [.. results.Arms.Skip(results.Arms.Count > 1 ? 1 : 0)];
        List<string> outputs = [.. results.Overview.Outputs];
        PlotModel chart = Chart.New(
            Chart.Numbers("day"),
            Chart.Numbers(outputs.Count <= 2 ? string.Join(", ", outputs) : "size", hasGrid: true)
        );
        chart.AddLegend();
        foreach ((int a, string arm) in arms.Index())
        {
            foreach ((int o, string output) in outputs.Index())
            {
                var line = new LineSeries
                {
                    Title = TitleOf(arm, output),
                    Color = Chart.Colour(arms.Length == 1 ? o : a),
                    LineStyle = Dashes[(arms.Length == 1 ? o / 4 : o) % Dashes.Length],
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
