namespace ZikaCluster.Models.Tables;

/// <summary>Finds the columns that tell the rows of one time apart, such as a place's and a disease's.</summary>
internal static class TellingColumns
{
    private const int MostColumns = 6;
    private const int MostShown = 4;

    /// <summary>The fewest that do, from the left. Numbers, such as a town's code, serve only where words do not.</summary>
    public static int[] Among(int[] columns, Grid grid, IReadOnlyList<Row> ofOneTime)
    {
        ILookup<bool, int> isNumeric = columns.ToLookup(column => grid.Mostly(column, NumberColumn.IsNumber));
        int[] worded = Separating(isNumeric[false], ofOneTime);
        IEnumerable<int> codes = isNumeric[true].Except(grid.Headed(Headings.IsQuantity));
        return worded.Length > 0 ? worded : Separating(codes, ofOneTime);
    }

    /// <summary>Each with the value that one row has in it, and some of the others.</summary>
    public static TellingColumn[] Describe(int[] columns, Grid grid, Row example)
    {
        List<TellingColumn> described = [];
        foreach (int column in columns)
        {
            IEnumerable<string> values = grid.CellsOf(column).Prepend(example[column]).Distinct();
            bool hasMore = values.Skip(MostShown).Any();
            described.Add(new TellingColumn(grid.NameOf(column), [.. values.Take(MostShown)], hasMore));
        }

        return [.. described];
    }

    private static int[] Separating(IEnumerable<int> columns, IReadOnlyList<Row> rows)
    {
        List<int> chosen = [];
        int kinds = 1;
        foreach (int column in columns.TakeWhile(_ => kinds < rows.Count && chosen.Count < MostColumns))
        {
            int finer = KindsBy([.. chosen, column], rows);
            if (finer > kinds)
            {
                chosen.Add(column);
            }

            kinds = Math.Max(kinds, finer);
        }

        // A town's name may say all that its state's does.
        foreach (int column in chosen.ToArray())
        {
            int[] others = [.. chosen.Where(other => other != column)];
            chosen = KindsBy(others, rows) == kinds ? [.. others] : chosen;
        }

        return [.. chosen];
    }

    private static int KindsBy(int[] columns, IReadOnlyList<Row> rows) =>
        rows.DistinctBy(row => row.Joined(columns, "\n")).Count();
}
