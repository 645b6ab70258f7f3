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
    private const int MostStrips = 8;

    // On a phone, the legend has only the room that the strips' names leave.
    private const int LongestStripName = 10;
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
        chart.Explain(ChartSvg.RowsToExplain(rows.Count).Select(row => (origin + rows[row].Day, Readout(results, output, row))));
        if (isMain)
        {
            chart.AddLegend();
            MarkSpells(chart, values, StripsOf(results), origin);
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
        return string.Join('\n', values.Prepend(results.DayInWords(results.Curve(results.Baseline, output)[row].Day)));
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

    // An intervention that arms share is shown once, as the baseline's.
    private static List<Strip> StripsOf(RunResults results)
    {
        List<Strip> strips = [];
        HashSet<string> seen = [];
        foreach ((int index, string arm) in results.Arms.Index())
        {
            IEnumerable<ArmDetails.Types.Spell> all = results.DetailsOf(arm).Spells;
            foreach (IGrouping<string, ArmDetails.Types.Spell> spells in all.GroupBy(spell => spell.Intervention))
            {
                if (strips.Count < MostStrips && seen.Add(string.Join(' ', spells)))
                {
                    strips.Add(new Strip(index, spells.Key, [.. spells]));
                }
            }
        }

        return strips;
    }

    // Each timed intervention gets a strip above the curves, in its arm's colour.
    private static void MarkSpells(PlotModel chart, LinearAxis values, List<Strip> strips, double origin)
    {
        if (strips.Count == 0)
        {
            return;
        }

        values.EndPosition = 0.97 - (0.055 * strips.Count);
        var names = new CategoryAxis
        {
            Key = "spells",
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = values.EndPosition + 0.03,
            TickStyle = TickStyle.None,
            Minimum = -0.5,
            Maximum = strips.Count - 0.5,
            FontSize = 12,
        };
        names.Labels.AddRange(strips.Select(strip => Chart.Label(Term(strip.Name), LongestStripName)));
        chart.Axes.Add(names);

        // Even a spell of an instant must show.
        double shortest = (chart.Axes[0].Maximum - chart.Axes[0].Minimum) / 250;
        foreach ((int row, Strip strip) in strips.Index())
        {
            var bars = new LineSeries
            {
                YAxisKey = names.Key,
                Color = Chart.Colour(strip.Arm),
                StrokeThickness = 7,
                LineJoin = LineJoin.Miter,
            };
            foreach (ArmDetails.Types.Spell spell in strip.Spells)
            {
                double end = Math.Max(spell.End, spell.Start + shortest);
                bars.Points.Add(new DataPoint(origin + spell.Start, row));
                bars.Points.Add(new DataPoint(origin + end, row));
                bars.Points.Add(DataPoint.Undefined);
            }

            chart.Series.Add(bars);
        }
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

    private sealed record Strip(int Arm, string Name, ArmDetails.Types.Spell[] Spells);
}
