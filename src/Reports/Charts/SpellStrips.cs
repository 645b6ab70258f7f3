using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Spell = ZikaCluster.Api.V1.ArmDetails.Types.Spell;

namespace ZikaCluster.Reports.Charts;

/// <summary>Gives each timed intervention a strip above a chart's curves, in its arm's colour and under its name.</summary>
internal static class SpellStrips
{
    private const int MostStrips = 6;
    private const string AxisKey = "spells";

    // As a share of the chart's height.
    private const double StripHeight = 0.085;

    public static void AddTo(PlotModel chart, RunResults results)
    {
        List<Strip> strips = StripsOf(results);
        if (strips.Count == 0)
        {
            return;
        }

        (Axis time, Axis values) = (chart.Axes[0], chart.Axes[1]);
        values.EndPosition = 0.98 - (StripHeight * strips.Count);
        chart.Axes.Add(
            new LinearAxis
            {
                Key = AxisKey,
                Position = AxisPosition.Left,
                IsAxisVisible = false,
                StartPosition = 1,
                EndPosition = values.EndPosition + 0.02,
                Minimum = -0.8,
                Maximum = strips.Count - 0.75,
            }
        );
        foreach ((int row, Strip strip) in strips.Index())
        {
            chart.Series.Add(Bars(strip, row, time));
            chart.Annotations.Add(Name(strip, row, time));
        }
    }

    // Spells that arms share are shown once: as the baseline's if it has them, and else in grey.
    private static List<Strip> StripsOf(RunResults results)
    {
        OrderedDictionary<string, Strip> strips = [];
        foreach ((int index, string arm) in results.Arms.Index())
        {
            foreach (var spells in results.DetailsOf(arm).Spells.GroupBy(spell => spell.Intervention))
            {
                string key = string.Join(' ', spells);
                if (!strips.TryGetValue(key, out Strip? shared))
                {
                    strips.Add(key, new Strip(Chart.Colour(index), spells.Key, [.. spells]));
                }
                else if (shared.Colour != Chart.Colour(0))
                {
                    strips[key] = shared with { Colour = OxyColors.DarkGray };
                }
            }
        }

        return [.. strips.Values.Take(MostStrips)];
    }

    private static LineSeries Bars(Strip strip, int row, Axis time)
    {
        var bars = new LineSeries
        {
            YAxisKey = AxisKey,
            Color = strip.Colour,
            StrokeThickness = 5,
            LineJoin = LineJoin.Miter,
        };

        // Even a spell of an instant must show.
        double shortest = (time.Maximum - time.Minimum) / 250;
        foreach (Spell spell in strip.Spells)
        {
            double end = Math.Max(spell.End, spell.Start + shortest);
            bars.Points.Add(new DataPoint(time.Minimum + spell.Start, row));
            bars.Points.Add(new DataPoint(time.Minimum + end, row));
            bars.Points.Add(DataPoint.Undefined);
        }

        return bars;
    }

    // A short name starts with its first spell. A long one has the chart's whole width.
    private static TextAnnotation Name(Strip strip, int row, Axis time)
    {
        const double WidthOfLetter = 0.026;
        string name = Chart.Label(Term(strip.Name), most: (int)(1 / WidthOfLetter));
        double latest = (time.Maximum - time.Minimum) * Math.Max(0, 1 - (WidthOfLetter * name.Length));
        double start = Math.Clamp(strip.Spells[0].Start, 0, latest);
        return new TextAnnotation
        {
            YAxisKey = AxisKey,
            Text = name,
            TextPosition = new DataPoint(time.Minimum + start, row - 0.45),
            TextHorizontalAlignment = HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Middle,
            FontSize = 12,
            StrokeThickness = 0,
        };
    }

    private sealed record Strip(OxyColor Colour, string Name, Spell[] Spells);
}
