namespace ZikaCluster.Models.Tables;

/// <summary>A column of labels, such as places, with each value in the order in which it first stands.</summary>
internal sealed record LabelColumn(string Name, string[] Values);

/// <summary>
/// What a reader of a table may have to choose among: its labels, for <c>where</c>, and its columns of numbers.
/// </summary>
internal sealed record ChoosableColumns(LabelColumn[] Labels, string[] Numbers)
{
    private const int SampleRows = 500;
    private const int MostColumns = 8;
    private const int MostValues = 10_000;

    public static ChoosableColumns Of(Sheet sheet, TableOptions options)
    {
        var layout = TableLayout.Of(sheet, options);
        IEnumerable<Row> rows = new RowChooser(sheet, layout, options with { Where = [] }).Rows(new ProblemList());
        var grid = new Grid(sheet, layout.Header, [.. rows.Take(SampleRows)]);
        int[] named = [.. grid.Columns.Where(column => grid.ColumnsNamed(grid.NameOf(column)).Length == 1)];
        int[] worded = Array.FindAll(named, column => grid.Mostly(column, cell => !Grid.IsTimeOrNumber(cell)));
        IEnumerable<int> numeric = named.Where(column => layout.Across is null && grid.Mostly(column, NumberColumn.IsNumber));
        IEnumerable<LabelColumn> labels = LabelsIn(rows, worded, grid).Take(MostColumns);
        return new ChoosableColumns([.. labels], [.. numeric.Select(grid.NameOf)]);
    }

    private static IEnumerable<LabelColumn> LabelsIn(IEnumerable<Row> rows, int[] columns, Grid grid)
    {
        // Each value is kept with the line on which it first stands.
        OrderedDictionary<string, int>[] values = Array.ConvertAll(columns, _ => new OrderedDictionary<string, int>());
        foreach (Row row in rows.Where(row => row.HasSeveralFilled))
        {
            Interruption.Check();
            for (int index = 0; index < columns.Length; index++)
            {
                if (row[columns[index]] is { Length: > 0 } cell && values[index].Count <= MostValues)
                {
                    values[index].TryAdd(cell, row.Line);
                }
            }
        }

        // Two columns whose new values come on the same lines are one label, such as a disease's name and its code.
        HashSet<string> offered = [];
        foreach ((int column, OrderedDictionary<string, int> found) in columns.Zip(values))
        {
            // Spellings that 'where' takes as the same are one choice.
            KeyValuePair<string, int>[] choices = [.. found.DistinctBy(value => Headings.FoldLabel(value.Key))];
            string lines = string.Join(' ', choices.Select(choice => choice.Value));
            if (choices.Length > 1 && found.Count <= MostValues && offered.Add(lines))
            {
                yield return new LabelColumn(grid.NameOf(column), [.. choices.Select(choice => choice.Key)]);
            }
        }
    }
}
