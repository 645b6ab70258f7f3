namespace ZikaCluster.Models.Tables;

/// <summary>Values on rising days, joined by straight lines, and level before the first and after the last.</summary>
internal sealed record TimeTable(double[] Days, double[] Values)
{
    /// <summary>The line that holds just after a day, as a point on it and its slope, and the day on which it ends.</summary>
    public (double Knot, double Level, double Slope, double Until) After(double day)
    {
        int found = Array.BinarySearch(Days, day);
        int next = found >= 0 ? found + 1 : ~found;
        if (next == 0)
        {
            return (0, Values[0], 0, Days[0]);
        }

        if (next == Days.Length)
        {
            return (0, Values[^1], 0, double.PositiveInfinity);
        }

        int previous = next - 1;
        double slope = (Values[next] - Values[previous]) / (Days[next] - Days[previous]);
        return (Days[previous], Values[previous], slope, Days[next]);
    }
}
