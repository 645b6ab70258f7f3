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
            string sentence = Say(
                "This is the baseline's median. The map has the {0} highest of {1} cells, in the order in which they peak.",
                cells.Length,
                Formatting.Count(family.Count)
            );
            string[] headings = [Say("cell"), Say("peak"), Say("when")];
            var table = new Table(headings, [.. cells.Take(Listed).Select(RowOf)]);
            string title = Say("{0}, by cell", Term(family.Name));
            yield return new Section(title, [sentence], [table], () => [HeatMap.Of(results, family, cells)]);

            string[] RowOf(RankedCell cell) =>
                [cell.Labels, Formatting.Rounded(cell.Peak), results.DayInWords(family.Days[cell.PeakRow])];
        }
    }
}
