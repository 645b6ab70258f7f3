using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>The look that every chart shares.</summary>
internal static class Chart
{
    // The opacities of bands, out of 255.
    public const byte Faint = 22;
    public const byte Light = 40;
    public const byte Dark = 70;

    private static readonly OxyColor Ink = OxyColor.FromRgb(0x33, 0x3A, 0x42);
    private static readonly OxyColor Grid = OxyColor.FromRgb(0xE6, 0xE9, 0xED);

    /// <summary>Okabe and Ito's (2008) colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly OxyColor[] Palette =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #8C8C8C".Split(' ').Select(OxyColor.Parse),
    ];

    public static OxyColor Colour(int index) => Palette[index % Palette.Length];

    public static OxyColor Tint(int index, byte opacity) => OxyColor.FromAColor(opacity, Colour(index));

    public static PlotModel New(Axis bottom, Axis left)
    {
        (bottom.Position, left.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        return new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            TextColor = Ink,
            TitleFontSize = 14,
            PlotAreaBorderColor = Ink,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(10, 12, 24, 14),
            Axes = { bottom, left },
        };
    }

    public static LinearAxis Numbers(string title, bool hasGrid = false) =>
        new()
        {
            Title = title,
            LabelFormatter = value => Figures.Rounded(value, digits: double.IsInteger(value) ? 4 : 6),
            MajorGridlineStyle = hasGrid ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = Grid,
            MinorTickSize = 0,
            AxisTitleDistance = 10,
        };

    public static LogarithmicAxis Decades(string title) =>
        new()
        {
            Title = title,
            LabelFormatter = value => Figures.Rounded(value),
            MinorTickSize = 2,
            AxisTitleDistance = 10,
        };

    /// <summary>Dates if there is a start, and otherwise days.</summary>
    public static Axis Time(DateTime? start, double days)
    {
        Axis axis = start is null
            ? Numbers("day")
            : new DateTimeAxis
            {
                Title = "date",
                StringFormat = days > 200 ? "MMM yyyy" : "d MMM yyyy",
                IntervalLength = 90,
                MinorTickSize = 0,
                AxisTitleDistance = 10,
            };
        axis.Minimum = start is { } first ? DateTimeAxis.ToDouble(first) : 0;
        axis.Maximum = axis.Minimum + days;
        return axis;
    }

    public static void Shade(this PlotModel chart, IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor fill)
    {
        var band = new AreaSeries { Fill = fill, Color = OxyColors.Transparent };
        band.Points.AddRange(upper);
        band.Points2.AddRange(lower);
        chart.Series.Add(band);
    }

    /// <summary>For horizontal bars, the first at the top.</summary>
    public static PlotModel Bars(string valueTitle, string labelTitle, IEnumerable<string> labels)
    {
        var categories = new CategoryAxis
        {
            Title = labelTitle,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            AxisTitleDistance = 14,
        };
        categories.Labels.AddRange(labels);
        LinearAxis values = Numbers(valueTitle, hasGrid: true);
        values.MinimumPadding = values.MaximumPadding = 0.04;
        values.ExtraGridlines = [0];
        values.ExtraGridlineColor = Ink;
        return New(values, categories);
    }

    public static int BarsHeight(int bars) => 110 + (26 * bars);

    public static void AddLegend(this PlotModel chart) =>
        chart.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 28,
            }
        );

    /// <summary>
    /// An SVG element that scales with the page. OxyPlot escapes its text. Its number keeps its ids apart from other
    /// charts'.
    /// </summary>
    public static string ToSvg(this PlotModel chart, int width, int height, int number)
    {
        using var ruler = new TextRuler();
        string svg = SvgExporter
            .ExportToString(chart, width, height, isDocument: false, ruler)
            .Replace("id=\"clipPath", $"id=\"chart{number}-", StringComparison.Ordinal)
            .Replace("\"url(#clipPath", $"\"url(#chart{number}-", StringComparison.Ordinal);
        return $"<svg viewBox=\"0 0 {width} {height}\"" + svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length)..];
    }
}
