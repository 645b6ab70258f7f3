namespace ZikaCluster.Models.Tables;

/// <summary>Finds the rows that add up others, and would count their cases twice.</summary>
internal static class TotalRows
{
    private const int LongestLabel = 40;

    /// <summary>The rows of one time, or those that have none.</summary>
    public static IEnumerable<Row> Among(IReadOnlyList<Row> rows, bool hasTime, Func<Row, double?> valueOf)
    {
        if (!hasTime)
        {
            return rows.Where(row => row.Filled.Any(IsTotalLabel));
        }

        int width = rows.Count > 1 ? rows.Max(row => row.Cells.Length) : 0;
        return Enumerable.Range(0, width).SelectMany(column => LabelledIn(column, rows, valueOf));
    }

    private static IEnumerable<Row> LabelledIn(int column, IReadOnlyList<Row> rows, Func<Row, double?> valueOf)
    {
        ILookup<bool, Row> isLabelled = rows.ToLookup(row => IsTotalLabel(row[column]));

        // A column that says "all" on every row sets none apart.
        if (!isLabelled[false].Any())
        {
            yield break;
        }

        double? sumOfOthers = isLabelled[false].Sum(valueOf);
        foreach (Row row in isLabelled[true])
        {
            // "All Saints" is a place, unless it equals the others' sum.
            bool mayBePlace = !Headings.IsTotal(row[column]) && row[column].Contains(' ');
            if (!mayBePlace || valueOf(row) == sumOfOthers)
            {
                yield return row;
            }
        }
    }

    private static bool IsTotalLabel(string cell)
    {
        bool isLabel = cell.Length is > 0 and <= LongestLabel && !char.IsAsciiDigit(cell[0]);
        return isLabel && (Headings.IsTotal(cell) || Headings.IsAll(cell));
    }
}
