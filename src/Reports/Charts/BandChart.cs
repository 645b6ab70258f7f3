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

    /// <summary>The main chart also has the legend, and marks the interventions.</summary>
    public static PlotModel Of(RunResults results, string output, bool isMain)
    {
        LinearAxis values = Chart.Numbers(output, hasGrid: true);
        values.MaximumPadding = 0.05;
        PlotModel chart = Chart.New(Chart.Time(results.Start, results.Curve(results.Baseline, output)[^1].Day), values);
        Assumption? compartment = results.Overview.Assumptions.FirstOrDefault(value =>
            value.Name == $"initial.{output}" && value.About.Length > 0
        );
        chart.Title = compartment is null ? output : $"{output}: {compartment.About}";
        CurvePoint[][] curves = [.. results.Arms.Select(arm => Thin(results.Curve(arm, output)).ToArray())];
        values.Minimum = curves.Any(curve => curve.Any(point => point.Low < 0)) ? double.NaN : 0;
        double origin = results.Start is { } start ? DateTimeAxis.ToDouble(start) : 0;
        foreach ((int arm, CurvePoint[] curve) in curves.Index().Where(_ => results.IsEnsemble))
        {
            Shade(
                curve,
                point => (point.Low, point.High),
                OxyColor.FromAColor(curves.Length > 3 ? (byte)22 : (byte)40, Chart.Colour(arm))
            );
            Shade(
                curves.Length == 1 ? curve : [],
                point => (point.LowerQuartile, point.UpperQuartile),
                OxyColor.FromAColor(70, Chart.Colour(arm))
            );
        }

        foreach ((int arm, CurvePoint[] curve) in curves.Index())
        {
            var line = new LineSeries
            {
                Color = Chart.Colour(arm),
                Title = curves.Length > 1 ? results.Arms[arm] : null,
                LineStyle = arm < 4 ? LineStyle.Solid : LineStyle.Dash,
            };
            line.Points.AddRange(curve.Select(point => new DataPoint(origin + point.Day, point.Median)));
            chart.Series.Add(line);
        }

        if (isMain)
        {
            chart.AddLegend();
            MarkSpells(chart, values, results, origin);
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

        void Shade(CurvePoint[] curve, Func<CurvePoint, (double Low, double High)> range, OxyColor fill)
        {
            CurvePoint[] defined = [.. curve.Where(point => double.IsFinite(point.Median))];
            chart.Shade(
                defined.Select(point => new DataPoint(origin + point.Day, range(point).Low)),
                defined.Select(point => new DataPoint(origin + point.Day, range(point).High)),
                fill
            );
        }
    }

    // Each timed intervention gets a strip above the curves, in its arm's colour. A shared one is shown once, as the baseline's.
    private static void MarkSpells(PlotModel chart, LinearAxis values, RunResults results, double origin)
    {
        (int Arm, string Name, ArmDetails.Types.Spell[] Spells)[] strips =
        [
            .. results
                .Arms.SelectMany(
                    (arm, index) =>
                        results
                            .DetailsOf(arm)
                            .Spells.GroupBy(spell => spell.Intervention)
                            .Select(spells => (Arm: index, Name: spells.Key, Spells: spells.ToArray()))
                )
                .DistinctBy(strip => string.Join(' ', strip.Spells.AsEnumerable()))
                .Take(MostStrips),
        ];
        if (strips.Length == 0)
        {
            return;
        }

        values.EndPosition = 0.97 - (0.055 * strips.Length);
        var names = new CategoryAxis
        {
            Key = "spells",
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = values.EndPosition + 0.03,
            TickStyle = TickStyle.None,
        };
        names.Labels.AddRange(strips.Select(strip => strip.Name));
        (names.Minimum, names.Maximum, names.FontSize) = (-0.5, strips.Length - 0.5, 12);
        chart.Axes.Add(names);
        foreach ((int row, (int arm, _, ArmDetails.Types.Spell[] spells)) in strips.Index())
        {
            var bars = new LineSeries
            {
                YAxisKey = names.Key,
                Color = Chart.Colour(arm),
                StrokeThickness = 7,
                LineJoin = LineJoin.Miter,
            };
            double least = (chart.Axes[0].Maximum - chart.Axes[0].Minimum) / 250;
            bars.Points.AddRange(
                spells.SelectMany(spell =>
                    new[]
                    {
                        new DataPoint(origin + spell.Start, row),
                        new DataPoint(origin + Math.Max(spell.End, spell.Start + least), row),
                        DataPoint.Undefined,
                    }
                )
            );
            chart.Series.Add(bars);
        }
    }

    // Of each run of rows, the lowest and the highest stay, so that no peak is lost.
    private static IEnumerable<CurvePoint> Thin(IReadOnlyList<CurvePoint> curve) =>
        curve.Count <= MostPoints
            ? curve
            : curve
                .Chunk(1 + (2 * curve.Count / MostPoints))
                .SelectMany(rows => new[] { rows.MinBy(row => row.Median), rows.MaxBy(row => row.High) }.OrderBy(row => row.Day))
                .Prepend(curve[0])
                .Append(curve[^1]);
}
