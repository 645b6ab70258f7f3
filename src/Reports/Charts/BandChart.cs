using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// An output over time: each arm's median. Shading holds the middle 95 % of the members, and 50 % if the baseline is alone.
/// </summary>
internal static class BandChart
{
    private const int MostPoints = 800;
    private const int LongestArmName = 27;

    // More bands than this would blur into one, so only the baseline's is drawn.
    private const int MostBands = 3;

    public static string Key(RunResults results) =>
        results switch
        {
            { IsEnsemble: false } => "",
            { Arms.Count: 1 } => Say("The line is the median. The dark band holds half of the members, and the light one 95 %."),
            { Arms.Count: <= MostBands } => Say("A line is an arm's median, and its band holds 95 % of the members."),
            _ => Say("A line is an arm's median. The band holds 95 % of the baseline's members."),
        };

    /// <summary>The main chart also has the legend, and marks the interventions.</summary>
    public static PlotModel Of(RunResults results, string output, bool isMain)
    {
        LinearAxis values = Chart.Numbers(results.WithUnit(output), hasGrid: true);
        values.MaximumPadding = 0.05;
        double lastDay = results.Curve(results.Baseline, output)[^1].Day;
        PlotModel chart = Chart.New(Chart.Time(results.Start, lastDay), values);
        Assumption? compartment = results.Overview.Assumptions.FirstOrDefault(value =>
            value.Name == $"initial.{output}" && value.About.Length > 0
        );
        chart.Title = compartment is null ? null : Chart.Title($"{output}: {compartment.About}");
        CurvePoint[][] curves = [.. results.Arms.Select(arm => Thin(results.Curve(arm, output)))];
        bool goesBelowZero = curves.Any(curve => curve.Any(point => point.Low < 0));
        values.Minimum = goesBelowZero ? double.NaN : 0;
        double origin = chart.Axes[0].Minimum;
        if (results.IsEnsemble)
        {
            ShadeBands(chart, curves, origin);
        }

        foreach ((int arm, CurvePoint[] curve) in curves.Index())
        {
            var line = new LineSeries
            {
                Color = Chart.Colour(arm),
                Title = curves.Length > 1 ? Chart.Label(Term(results.Arms[arm]), LongestArmName) : null,
                Dashes = Chart.Dash(arm),
            };
            line.Points.AddRange(curve.Select(point => new DataPoint(origin + point.Day, point.Median)));
            chart.Series.Add(line);
        }

        IReadOnlyList<CurvePoint> rows = results.Curve(results.Baseline, output);
        chart.AddReadouts(rows.Count, row => (origin + rows[row].Day, Readout(results, output, row)));
        if (isMain)
        {
            chart.AddLegend();
            SpellStrips.AddTo(chart, results);
        }

        if (output == "rt")
        {
            chart.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Horizontal,
                    Y = 1,
                    Color = OxyColors.Black,
                }
            );
        }

        return chart;
    }

    private static string Readout(RunResults results, string output, int row)
    {
        IEnumerable<string> values = results.Arms.Select(arm =>
            $"{Term(results.Arms.Count > 1 ? arm : output)}: {results.InWords(results.Curve(arm, output)[row])}"
        );
        double day = results.Curve(results.Baseline, output)[row].Day;
        return string.Join('\n', values.Prepend(results.DayInWords(day)));
    }

    private static void ShadeBands(PlotModel chart, CurvePoint[][] curves, double origin)
    {
        foreach ((int arm, CurvePoint[] curve) in curves.Take(curves.Length > MostBands ? 1 : MostBands).Index())
        {
            CurvePoint[] defined = [.. curve.Where(point => double.IsFinite(point.Median))];
            IEnumerable<DataPoint> low = Trace(defined, point => point.Low);
            IEnumerable<DataPoint> high = Trace(defined, point => point.High);
            chart.Shade(low, high, Chart.Tint(arm, Chart.Light));

            CurvePoint[] inner = curves.Length == 1 ? defined : [];
            IEnumerable<DataPoint> lowerQuartile = Trace(inner, point => point.LowerQuartile);
            IEnumerable<DataPoint> upperQuartile = Trace(inner, point => point.UpperQuartile);
            chart.Shade(lowerQuartile, upperQuartile, Chart.Tint(arm, Chart.Dark));
        }

        IEnumerable<DataPoint> Trace(CurvePoint[] curve, Func<CurvePoint, double> height) =>
            curve.Select(point => new DataPoint(origin + point.Day, height(point)));
    }

    // Of each run of rows, the lowest and the highest stay, so that no peak is lost.
    private static CurvePoint[] Thin(IReadOnlyList<CurvePoint> curve)
    {
        if (curve.Count <= MostPoints)
        {
            return [.. curve];
        }

        List<CurvePoint> kept = [];
        int runLength = 1 + (2 * curve.Count / MostPoints);
        foreach (CurvePoint[] run in curve.Chunk(runLength))
        {
            CurvePoint lowest = run.MinBy(point => point.Median);
            CurvePoint highest = run.MaxBy(point => point.High);
            kept.AddRange(lowest.Day <= highest.Day ? [lowest, highest] : [highest, lowest]);
        }

        return [curve[0], .. kept, curve[^1]];
    }
}
