using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;
using OxyPlot.Annotations;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// The values at some places along one of a chart's axes. Nothing is drawn: they show when a reader points there.
/// </summary>
internal sealed class Readouts(bool areRows, (double At, string Text)[] places) : Annotation
{
    public bool AreRows => areRows;

    public (double At, string Text)[] Places => places;
}

/// <summary>
/// Draws a chart as an SVG element that scales with its page, and is a whole file too. OxyPlot escapes its text.
/// </summary>
internal static class ChartSvg
{
    private const int MostReadouts = 120;

    public static void AddReadouts(this PlotModel chart, IEnumerable<(double At, string Text)> places, bool areRows = false) =>
        chart.Annotations.Add(new Readouts(areRows, [.. places]));

    /// <summary>For rows that are evenly spaced, from the first to the last, and no more than a reader can point at.</summary>
    public static void AddReadouts(this PlotModel chart, int rows, Func<int, (double At, string Text)> readoutOf)
    {
        int stride = (rows + MostReadouts - 1) / MostReadouts;
        IEnumerable<int> chosen = Enumerable.Range(0, rows).Where(row => row % stride == 0 || row == rows - 1);
        chart.AddReadouts(chosen.Select(readoutOf));
    }

    /// <summary>Its number keeps its ids apart from other charts'.</summary>
    public static string ToSvg(this PlotModel chart, int width, int height, int number)
    {
        using var ruler = new TextRuler();
        string svg = SvgExporter
            .ExportToString(chart, width, height, isDocument: false, ruler)
            .Replace("id=\"clipPath", $"id=\"chart-clip-{number}-", StringComparison.Ordinal)
            .Replace("\"url(#clipPath", $"\"url(#chart-clip-{number}-", StringComparison.Ordinal);
        int start = svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length;
        int end = svg.LastIndexOf("</svg>", StringComparison.Ordinal);
        string readouts = string.Concat(chart.Annotations.OfType<Readouts>().Select(one => Strips(chart, one)));
        return $"<svg viewBox=\"0 0 {width} {height}\"{svg[start..end]}{readouts}</svg>";
    }

    // Each strip reaches half way to its neighbours.
    private static string Strips(PlotModel chart, Readouts readouts)
    {
        OxyRect area = chart.PlotArea;
        var axis = chart.Axes[readouts.AreRows ? 1 : 0];
        var places = readouts.Places.Select(one => (Pixel: axis.Transform(one.At), one.Text));
        var shown = places.Where(one => double.IsFinite(one.Pixel));
        (double Pixel, string Text)[] ordered = [.. shown.OrderBy(one => one.Pixel)];
        (double first, double last) = readouts.AreRows
            ? (area.Top, area.Bottom)
            : (area.Left, area.Right);
        var strips = new StringBuilder("<g fill=\"#000\" fill-opacity=\"0\">");
        for (int index = 0; index < ordered.Length; index++)
        {
            double from = index == 0
                ? first
                : (ordered[index - 1].Pixel + ordered[index].Pixel) / 2;
            double until = index == ordered.Length - 1
                ? last
                : (ordered[index].Pixel + ordered[index + 1].Pixel) / 2;
            double size = Math.Max(0, until - from);
            OxyRect strip = readouts.AreRows
                ? new(area.Left, from, area.Width, size)
                : new(from, area.Top, size, area.Height);
            strips.Append(CultureInfo.InvariantCulture, $"<rect class=\"readout\" x=\"{strip.Left:0.#}\" y=\"{strip.Top:0.#}\" ");
            strips.Append(CultureInfo.InvariantCulture, $"width=\"{strip.Width:0.#}\" height=\"{strip.Height:0.#}\">");
            strips.Append("<title>").Append(WebUtility.HtmlEncode(ordered[index].Text)).Append("</title></rect>");
        }

        return strips.Append("</g>").ToString();
    }
}
