using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Finds the cells whose last counts are far from what the fit expects. Wide limits can hold every count while the forecast
/// starts from quite another level.
/// </summary>
internal static class LastCountsCheck
{
    private const int FewestRows = 3;
    private const int FewestDays = 14;
    private const double FarRatio = 5;
    private const double FewCases = 20;

    /// <summary>The statistics are those of each observation's predictions. Null if every cell is near.</summary>
    public static Finding? Of(Fit fit, IReadOnlyList<double> statistics)
    {
        List<(string Location, double Count, double Expected)> far = [];
        foreach (IGrouping<int, int> cell in fit.RowsByCell().GroupBy(row => fit.Observations[row].Cell))
        {
            int days = fit.Observations[cell.Last()].Days;
            int[] rows = [.. cell.TakeLast(Math.Max(FewestRows, FewestDays / days))];
            double count = rows.Sum(row => fit.Observations[row].Count);
            double expected = rows.Sum(row => statistics[(row * Statistics.Length) + Statistics.Mean]);
            if (Math.Max(count, expected) > (FarRatio * Math.Min(count, expected)) + FewCases)
            {
                far.Add((fit.Locations.ElementAtOrDefault(cell.Key) ?? "", count, expected));
            }
        }

        if (far.Count == 0)
        {
            return null;
        }

        far = [.. far.OrderByDescending(cell => Math.Abs(cell.Count - cell.Expected))];
        string[] locations = [.. far.Select(cell => cell.Location)];
        return Findings.FarFromLastCounts(locations, far[0].Count, far[0].Expected);
    }
}
