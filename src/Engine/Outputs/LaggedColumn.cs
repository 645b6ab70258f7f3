namespace ZikaCluster.Engine.Outputs;

/// <summary>A running total's column again, some days later. Nothing had flowed before day 0.</summary>
internal sealed unsafe class LaggedColumn(RowLayout layout, int source, double lag, int start)
{
    private readonly int _rowsBack = (int)Math.Min(Math.Round(lag / layout.Days[1]), layout.Rows);

    public int Start => start;

    public void Write(double* rows)
    {
        int last = layout.Rows - 1;
        for (int row = -1; row < last; row++)
        {
            rows[start + row] = TotalOn(row - _rowsBack);
        }

        // The last row may end part of the way through a step.
        double share = (layout.Days[last] - layout.Days[last - 1]) / layout.Days[1];
        double before = TotalOn(last - 1 - _rowsBack);
        double after = TotalOn(last - _rowsBack);
        rows[start + last] = double.Lerp(before, after, Math.Min(1, share));

        double TotalOn(int row) => row < 0 ? 0 : rows[source + row];
    }
}
