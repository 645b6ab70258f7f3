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
            return rows.Where(row => row.Filled.Any(cell => IsLabel(cell) && (Headings.IsTotal(cell) || Headings.IsAll(cell))));
        }

        // A column that says "all" on every row sets none apart. "All Saints" is a place, unless it equals the others' sum.
        return Enumerable
            .Range(0, rows.Count > 1 ? rows.Max(row => row.Cells.Length) : 0)
            .SelectMany(column =>
            {
                ILookup<bool, Row> isMarked = rows.ToLookup(row =>
                    IsLabel(row[column]) && (Headings.IsTotal(row[column]) || Headings.IsAll(row[column]))
                );
                double? others = isMarked[false].Sum(valueOf);
                return isMarked[false].Any()
                    ? isMarked[true]
                        .Where(row => Headings.IsTotal(row[column]) || !row[column].Contains(' ') || valueOf(row) == others)
                    : [];
            });
    }

    private static bool IsLabel(string cell) => cell is { Length: > 0 and <= LongestLabel } && !char.IsAsciiDigit(cell[0]);
}
