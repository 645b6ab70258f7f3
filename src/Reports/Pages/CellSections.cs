using System.Globalization;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>For an output with many cells: those that peak highest, as a table and as a heat map.</summary>
internal static class CellSections
{
    private const int Listed = 15;
    private const int Mapped = 40;

    public static IEnumerable<Section> Of(RunResults results)
    {
        foreach (CellFamily family in results.Families.Where(family => family.Ranked().Any()))
        {
            RankedCell[] cells = [.. family.Ranked().Take(Mapped)];
            string what = results.IsEnsemble ? "the baseline's median" : "the baseline";
            string which = family.Count > cells.Length
                ? $"the {cells.Length} highest of {Figures.Count(family.Count, "cell")}"
                : "every cell";
            string sentence = $"This is {what}. The map has {which}, in the order in which they peak.";
            var rows = cells.Take(Listed).Select(cell => RowOf(cell, family, results.Start));
            var table = new Table(["cell", "peak", "when"], [.. rows]);
            yield return new Section(
                $"{family.Name}, by cell", [sentence], [table], () => [HeatMap.Of(family, cells, results.Start)]
            );
        }
    }

    private static string[] RowOf(RankedCell cell, CellFamily family, DateTime? start)
    {
        double day = family.Days[cell.PeakRow];
        string when = start?.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? $"day {Figures.Rounded(day)}";
        return [cell.Labels, Figures.Rounded(cell.Peak), when];
    }
}
