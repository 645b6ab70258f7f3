namespace ZikaCluster.Models.Tables;

/// <summary>
/// Values on rising days, joined by straight lines or held. Before the first and after the last they are level, unless the table
/// repeats: then its last row leads to the first of the next round.
/// </summary>
internal sealed record TimeTable(double[] Days, double[] Values, Between Between = Between.Line, double? Every = null)
{
    /// <summary>The line that holds just after a day, as a point on it and its slope, and the day on which it ends.</summary>
    public (double Knot, double Level, double Slope, double Until) After(double day)
    {
        double shift = Every is { } period ? period * Math.Floor((day - Days[0]) / period) : 0;
        int found = Array.BinarySearch(Days, day - shift);
        int next = found >= 0 ? found + 1 : ~found;
        if (Every is null && next == 0)
        {
            return (0, Values[0], 0, Days[0]);
        }

        if (Every is null && next == Days.Length)
        {
            return (0, Values[^1], 0, double.PositiveInfinity);
        }

        (double start, double level) = RowAt(next - 1, shift);
        (double end, double nextLevel) = RowAt(next, shift);
        double slope = Between == Between.Line && end > start ? (nextLevel - level) / (end - start) : 0;
        return (start, level, slope, end);
    }

    // The rows just beyond either end are those of the neighbouring rounds.
    private (double Day, double Value) RowAt(int index, double shift)
    {
        int rounds = (int)Math.Floor((double)index / Days.Length);
        int row = index - (rounds * Days.Length);
        return (Days[row] + shift + (rounds * (Every ?? 0)), Values[row]);
    }
}
