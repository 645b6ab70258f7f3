using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>
/// Cells by week, in the order in which they peak. Each is shaded against its own peak, so small places show too.
/// </summary>
internal static class HeatMap
{
    private const int MostColumns = 80;
    private const int Shades = 20;

    public static Figure Of(RunResults results, CellFamily family, IEnumerable<RankedCell> ranked)
    {
        RankedCell[] cells = [.. ranked.OrderBy(cell => cell.PeakRow)];
        double lastDay = family.Days[^1];
        double width = Math.Max(family.Days[1], 7 * Math.Ceiling(lastDay / 7 / MostColumns));
        var labels = new CategoryAxis { StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None, FontSize = 11 };
        labels.Labels.AddRange(cells.Select(cell => Chart.Label(cell.Labels)));
        Axis time = Chart.Time(results.Start, lastDay);
        PlotModel chart = Chart.New(time, labels);
        chart.Axes.Add(Scale());

        var tiles = new RectangleSeries();
        IEnumerable<int> allRows = Enumerable.Range(0, family.Days.Count);
        ILookup<int, int> rowsByColumn = allRows.ToLookup(row => (int)(family.Days[row] / width));
        foreach ((int place, RankedCell cell) in cells.Index())
        {
            foreach (IGrouping<int, int> rows in cell.Peak > 0 ? rowsByColumn : Enumerable.Empty<IGrouping<int, int>>())
            {
                double left = time.Minimum + (rows.Key * width);
                double percent = 100 * rows.Max(row => cell.Medians[row]) / cell.Peak;
                tiles.Items.Add(new RectangleItem(left, left + width, place - 0.5, place + 0.5, percent));
            }
        }

        chart.Series.Add(tiles);
        chart.AddReadouts(cells.Select((cell, place) => (1.0 * place, Readout(cell))), areRows: true);
        string description = Say("{0} in each cell over time, as a share of that cell's peak", Term(family.Name));
        return new Figure(chart, description, 90 + (16 * cells.Length));

        string Readout(RankedCell cell) =>
            $"{cell.Labels}\n{Say("peak")}: {Formatting.Rounded(cell.Peak)}, {results.DayInWords(family.Days[cell.PeakRow])}";
    }

    private static LinearColorAxis Scale() =>
        new()
        {
            Title = Say("% of its own peak"),
            Position = AxisPosition.Right,
            Minimum = 0,
            Maximum = 100,
            MinorTickSize = 0,
            InvalidNumberColor = OxyColors.White,
            Palette = OxyPalette.Interpolate(Shades, OxyColors.White, Chart.Colour(0), OxyColors.MidnightBlue),
        };
}
