namespace ZikaCluster.Reports;

/// <summary>Shows a fit to the counts of several cells, one cell at a time.</summary>
internal static class FitByCell
{
    public static bool Is(FitResults fit) => fit.Forecast[0].Location.Length > 0;

    /// <summary>The few with the most cases to come, each as a fit of its own.</summary>
    public static IEnumerable<FitResults> Highest(RunResults results, FitResults fit)
    {
        ILookup<string, CountRow> fitted = fit.Fitted.ToLookup(row => row.Location);
        IEnumerable<IGrouping<string, CountRow>> cells = fit.Forecast.GroupBy(row => row.Location);
        var highestFirst = cells.OrderByDescending(cell => results.Median(cell.First().Predicted));
        foreach (var cell in highestFirst.Take(CellFamily.Few))
        {
            yield return new FitResults
            {
                Observes = fit.Observes,
                Location = cell.Key,
                Fitted = { fitted[cell.Key] },
                Forecast = { cell },
            };
        }
    }

    /// <summary>The next period of each of those.</summary>
    public static Table Forecast(RunResults results, FitResults fit)
    {
        string heading = $"{Term(fit.Observes)}, {ForecastWording.DatesOf(fit.Forecast[0])}";
        string[] headings = [.. ForecastWording.Headings(heading), Say("last count")];
        return new Table(headings, [.. Highest(results, fit).Select(RowOf)]);

        string[] RowOf(FitResults cell)
        {
            string last = cell.Fitted.Count > 0 ? Formatting.Count(cell.Fitted[^1].Count) : "";
            Statistics next = cell.Forecast[0].Predicted;
            return [.. ForecastWording.Row(cell.Location, level => results.Quantile(next, level)), last];
        }
    }
}
