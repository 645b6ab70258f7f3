using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// An output over time: each arm's median, over shading for the middle 95 % of its members, and 50 % if it is alone.
/// </summary>
internal static class BandChart
{
    private const int MostPoints = 800;
    private const int MostStrips = 8;
    private const int SolidArms = 4;

    /// <summary>The main chart also has the legend, and marks the interventions.</summary>
    public static PlotModel Of(RunResults results, string output, bool isMain)
    {
        LinearAxis values = Chart.Numbers(output, hasGrid: true);
        values.MaximumPadding = 0.05;
        double lastDay = results.Curve(results.Baseline, output)[^1].Day;
        PlotModel chart = Chart.New(Chart.Time(results.Start, lastDay), values);
        Assumption? compartment = results.Overview.Assumptions.FirstOrDefault(value =>
            value.Name == $"initial.{output}" && value.About.Length > 0
        );
        chart.Title = compartment is null ? output : $"{output}: {compartment.About}";
        CurvePoint[][] curves = [.. results.Arms.Select(arm => Thin(results.Curve(arm, output)))];
        bool goesBelowZero = curves.Any(curve => curve.Any(point => point.Low < 0));
        values.Minimum = goesBelowZero ? double.NaN : 0;
        double origin = results.Start is { } start ? DateTimeAxis.ToDouble(start) : 0;
        if (results.IsEnsemble)
        {
            ShadeBands(chart, curves, origin);
        }

        foreach ((int arm, CurvePoint[] curve) in curves.Index())
        {
            var line = new LineSeries
            {
                Color = Chart.Colour(arm),
                Title = curves.Length > 1 ? results.Arms[arm] : null,
                LineStyle = arm < SolidArms ? LineStyle.Solid : LineStyle.Dash,
            };
            line.Points.AddRange(curve.Select(point => new DataPoint(origin + point.Day, point.Median)));
            chart.Series.Add(line);
        }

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

    private static void ShadeBands(PlotModel chart, CurvePoint[][] curves, double origin)
    {
        // Many bands overlap, so each is fainter.
        byte opacity = curves.Length > 3 ? Chart.Faint : Chart.Light;
        foreach ((int arm, CurvePoint[] curve) in curves.Index())
        {
            CurvePoint[] defined = [.. curve.Where(point => double.IsFinite(point.Median))];
            IEnumerable<DataPoint> low = Trace(defined, point => point.Low);
            IEnumerable<DataPoint> high = Trace(defined, point => point.High);
            chart.Shade(low, high, Chart.Tint(arm, opacity));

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
        names.Labels.AddRange(strips.Select(strip => strip.Name));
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
