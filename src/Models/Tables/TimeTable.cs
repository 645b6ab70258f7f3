namespace ZikaCluster.Models.Tables;

/// <summary>Values on rising days, joined by straight lines, and level before the first and after the last.</summary>
internal sealed record TimeTable(double[] Days, double[] Values)
{
    /// <summary>The line that holds just after a day, as a point on it and its slope, and the day on which it ends.</summary>
    public (double Knot, double Level, double Slope, double Until) After(double day)
    {
        int next = Array.BinarySearch(Days, day) is var found && found >= 0 ? found + 1 : ~found;
        return next == 0 ? (0, Values[0], 0, Days[0])
            : next == Days.Length ? (0, Values[^1], 0, double.PositiveInfinity)
            : (Days[next - 1], Values[next - 1], (Values[next] - Values[next - 1]) / (Days[next] - Days[next - 1]), Days[next]);
    }
}
