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
    public const byte Light = 40;
    public const byte Dark = 70;

    // The letters that fit on a phone: beside a chart, and along it.
    private const int LongestLabel = 22;
    private const int LongestTitle = 42;

    private static readonly double[]?[] Dashes = [null, [9, 4], [10, 3, 2, 3], [2, 3]];
    private static readonly OxyColor Ink = OxyColor.FromRgb(0x33, 0x3A, 0x42);
    private static readonly OxyColor Grid = OxyColor.FromRgb(0xE6, 0xE9, 0xED);

    /// <summary>Okabe and Ito's (2008) colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly OxyColor[] Palette =
    [
        .. "#0072B2 #D55E00 #009E73 #000000 #CC79A7 #E69F00 #56B4E9 #8C8C8C".Split(' ').Select(OxyColor.Parse),
    ];

    public static OxyColor Colour(int index) => Palette[index % Palette.Length];

    public static OxyColor Tint(int index, byte opacity) => OxyColor.FromAColor(opacity, Colour(index));

    /// <summary>Lines differ in their dashes too, so that they can be told apart in grey.</summary>
    public static double[]? Dash(int index) => Dashes[index % Dashes.Length];

    public static string Label(string text, int most = LongestLabel) => Shortened(text, most);

    public static string Title(string text) => Shortened(text, LongestTitle);

    public static PlotModel New(Axis bottom, Axis left)
    {
        (bottom.Position, left.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        return new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            TextColor = Ink,
            TitleFontSize = 14,
            PlotAreaBorderColor = Ink,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(12, 12, 30, 10),
            Axes = { bottom, left },
        };
    }

    public static LinearAxis Numbers(string title, bool hasGrid = false)
    {
        LinearAxis axis = Styled(new LinearAxis(), title, hasGrid);
        axis.LabelFormatter = value => Formatting.Rounded(value, digits: double.IsInteger(value) ? 4 : 6);
        return axis;
    }

    public static LinearAxis Styled(LinearAxis axis, string title, bool hasGrid)
    {
        axis.Title = Title(title);
        axis.MajorGridlineStyle = hasGrid ? LineStyle.Solid : LineStyle.None;
        axis.MajorGridlineColor = Grid;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 10;
        return axis;
    }

    public static LogarithmicAxis Decades(string title) =>
        new()
        {
            Title = Title(title),
            LabelFormatter = value => Formatting.Rounded(value),
            MinorTickSize = 2,
            AxisTitleDistance = 10,
        };

    /// <summary>Dates if there is a start, and otherwise days.</summary>
    public static Axis Time(DateTime? start, double days)
    {
        Axis axis = start is null
            ? Numbers(Say("day"))
            : Styled(new CalendarAxis(), Say("date"), hasGrid: false);
        axis.Minimum = CalendarAxis.DayOf(start ?? DateTime.MinValue);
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
    public static PlotModel Bars(string valueTitle, IEnumerable<string> labels)
    {
        var categories = new CategoryAxis
        {
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
        };
        categories.Labels.AddRange(labels.Select(InTwoLines));
        LinearAxis values = Numbers(valueTitle, hasGrid: true);
        values.MinimumPadding = values.MaximumPadding = 0.04;
        values.ExtraGridlines = [0];
        values.ExtraGridlineColor = Ink;
        return New(values, categories);
    }

    public static int BarsHeight(int bars) => 110 + (32 * bars);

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

    private static string InTwoLines(string label)
    {
        int space = label.Length > LongestLabel ? label.LastIndexOf(' ', LongestLabel) : -1;
        return space < 0 ? Label(label) : $"{Label(label[..space])}\n{Label(label[(space + 1)..])}";
    }

    // Long names differ most often at their ends, so the middle goes.
    private static string Shortened(string text, int most)
    {
        // XML forbids these two.
        text = text.Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');
        StringInfo letters = new(text);
        int length = letters.LengthInTextElements;
        int end = most / 3;
        return length <= most
            ? text
            : $"{letters.SubstringByTextElements(0, most - end - 1)}…{letters.SubstringByTextElements(length - end)}";
    }
}
