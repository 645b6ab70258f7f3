using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Outputs;

/// <summary>
/// Where a member's columns lie. Between two there is room for a previous row, or for a block of rows that overshoots.
/// The first holds the days, the next ones the states that are interpolated.
/// </summary>
internal sealed record RowLayout(double[] Days)
{
    /// <summary>Rows are written and summarised this many at a time.</summary>
    public const int Block = CellBatch.Block;

    private const int Margin = 8;

    public int Rows => Days.Length;

    public int Stride { get; } = InWholeBlocks(Days.Length) + (2 * Margin);

    public int DaysStart => Start(0);

    public int Start(int column) => Margin + (column * Stride);

    public int StateStart(int curve) => Start(curve + 1);

    /// <summary>The first row on or after a day, or within rounding of it.</summary>
    public int RowAt(double day)
    {
        day -= TimeResolution.At(day);
        int row = (int)Math.Clamp(day / Days[1], 0, Rows - 1);
        while (row < Rows && Days[row] < day)
        {
            row++;
        }

        return row;
    }

    /// <summary>How many rows a member that stops on a day has written. The last may hold its state on that day.</summary>
    public int RowsBy(double day) => day >= Days[^1] ? Rows : RowAt(day) + 1;

    private static int InWholeBlocks(int rows) => (rows + Block - 1) / Block * Block;
}
