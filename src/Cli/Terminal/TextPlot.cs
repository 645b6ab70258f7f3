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

        double bottom = Math.Min(0, defined.Min(point => point.Low));
        double highest = defined.Max(point => point.High);
        double top = highest > bottom ? highest : bottom + 1;
        string topLabel = Formatting.Rounded(top, 3);
        string bottomLabel = Formatting.Rounded(bottom, 3);
        int margin = Math.Max(topLabel.Length, bottomLabel.Length);
        var columns = new CurvePoint[Columns];
        for (int column = 0; column < Columns; column++)
        {
            columns[column] = PointFor(curve, column);
        }

        var plot = new StringBuilder();
        for (int line = Lines - 1; line >= 0; line--)
        {
            string axis = line switch
            {
                Lines - 1 => $"{topLabel.PadLeft(margin)} ┤",
                0 => $"{bottomLabel.PadLeft(margin)} ┤",
                _ => $"{new string(' ', margin)} │",
            };
            string marks = string.Concat(columns.Select(point => MarkOf(point, line)));
            plot.Append(axis).Append(marks.TrimEnd()).Append('\n');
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

        char MarkOf(CurvePoint point, int line)
        {
            if (LineOf(point.Median) == line)
            {
                return '•';
            }

            return LineOf(point.Low) <= line && line <= LineOf(point.High) ? '░' : ' ';
        }

        double LineOf(double value)
        {
            double share = (value - bottom) / (top - bottom);
            return Math.Round(share * (Lines - 1));
        }
    }

    // The highest of the rows that fall in a column stands for them, so that a sharp peak shows.
    private static CurvePoint PointFor(IReadOnlyList<CurvePoint> curve, int column)
    {
        int first = column * curve.Count / Columns;
        int end = Math.Max(first + 1, (column + 1) * curve.Count / Columns);
        return curve.Take(first..end).MaxBy(point => point.High);
    }
}
