using System.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Terminal;

/// <summary>A small plot of a curve and its 95 % band, in characters.</summary>
internal static class TextPlot
{
    private const int Columns = 60;
    private const int Lines = 10;

    /// <summary>Empty if the curve has no defined value.</summary>
    public static string Of(IReadOnlyList<CurvePoint> curve, string firstLabel, string lastLabel)
    {
        CurvePoint[] defined = [.. curve.Where(point => double.IsFinite(point.Median))];
        if (defined.Length == 0)
        {
            return "";
        }

        double bottom = Math.Min(0, defined.Min(point => point.Low)),
            top = defined.Max(point => point.High);
        top = top > bottom ? top : bottom + 1;
        CurvePoint[] columns = [.. Enumerable.Range(0, Columns).Select(column => PointFor(curve, column))];
        int margin = Math.Max(Figures.Rounded(top, 3).Length, Figures.Rounded(bottom, 3).Length);
        var plot = new StringBuilder();
        for (int line = Lines - 1; line >= 0; line--)
        {
            string label =
                line == Lines - 1 ? Figures.Rounded(top, 3)
                : line == 0 ? Figures.Rounded(bottom, 3)
                : "";
            string marks = string.Concat(
                columns.Select(point =>
                    LineOf(point.Median) == line ? '•'
                    : LineOf(point.Low) <= line && line <= LineOf(point.High) ? '░'
                    : ' '
                )
            );
            plot.Append($"{label.PadLeft(margin)} {(label.Length > 0 ? '┤' : '│')}{marks}".TrimEnd()).Append('\n');
        }

        return plot.Append(' ', margin + 1)
            .Append('└')
            .Append('─', Columns)
            .Append('\n')
            .Append(' ', margin + 2)
            .Append(firstLabel)
            .Append(lastLabel.PadLeft(Columns - firstLabel.Length))
            .Append('\n')
            .ToString();

        double LineOf(double value) => Math.Round((value - bottom) / (top - bottom) * (Lines - 1));
    }

    // The highest of the rows that fall in a column stands for them, so that a sharp peak shows.
    private static CurvePoint PointFor(IReadOnlyList<CurvePoint> curve, int column)
    {
        int first = column * curve.Count / Columns,
            end = Math.Max(first + 1, (column + 1) * curve.Count / Columns);
        return curve.Take(first..end).MaxBy(point => point.High);
    }
}
