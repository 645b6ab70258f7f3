namespace ZikaCluster.Models.Tables;

/// <summary>Finds the column that holds a table's counts, or its series.</summary>
internal sealed class ValueColumn(Grid grid, TableOptions options)
{
    public int Find(int[] timeColumns)
    {
        if (grid.IsTurned)
        {
            bool namesAnother = options.Value is { } named && grid.ColumnsNamed(named.Text) is not [1, ..];
            return namesAnother
                ? throw new RefusalException(options.Value!.Place, Findings.ColumnOfTurnedTable(grid.Sheet.File))
                : 1;
        }

        if (options.Value is { } name)
        {
            return grid.Find(name);
        }

        IEnumerable<int> chosenBy = options.Where.SelectMany(grid.ColumnsOf);
        int[] numeric = [.. grid.Columns.Except(timeColumns).Except(chosenBy).Where(HoldsValues)];
        if (numeric.Length == 0)
        {
            // Under "cases", a word is a bad count to point at. Under "case" it may be a line list's kind of case.
            IEnumerable<int> ofCounts = grid.Columns.Where(column => Rank(column) == Headings.PlainCount);
            int[] promised = [.. ofCounts.Where(column => grid.Header[column].EndsWith('s'))];
            return promised is [var only]
                ? only
                : throw new RefusalException(grid.Place, Findings.NoValueColumn(grid.Header.Cells, options.KeysPlace));
        }

        int[] possible = options.HoldsCounts ? [.. numeric.Where(MayCountCases)] : numeric;
        if (possible.Length == 0)
        {
            throw new RefusalException(grid.Place, Findings.NoCountColumn(grid.HeadingsOf(numeric), options.KeysPlace));
        }

        int bestRank = possible.Max(Rank);
        int[] best = [.. possible.Where(column => Rank(column) == bestRank)];
        if (best.Length == 1)
        {
            return best[0];
        }

        string likeliest = grid.Header[best.MaxBy(Likeliness)];
        Finding finding = Findings.AmbiguousValueColumn(grid.HeadingsOf(best), likeliest, options.Time?.Text, options.KeysPlace);
        throw new RefusalException(grid.Place, finding);
    }

    // For the column that a message offers. "Total patients" may be all who were seen, and fractions count nothing.
    private int Likeliness(int column)
    {
        if (Headings.IsTotalOfCases(grid.Header[column]))
        {
            return 2;
        }

        return grid.Mostly(column, cell => cell.All(char.IsAsciiDigit)) ? 1 : 0;
    }

    private bool HoldsValues(int column)
    {
        string heading = grid.Header[column];
        bool holdsDates = Rank(column) == 0 && grid.Mostly(column, Grid.IsTimeCell);
        if (heading.Length == 0 || Headings.IsTime(heading) || Headings.IsYear(heading) || holdsDates)
        {
            return false;
        }

        // A column of words such as 'case_definition' is not one of counts that are still to come.
        bool isNumeric = grid.Mostly(column, IsValue);
        bool isPlainlyOfCounts = Rank(column) == Headings.PlainCount && grid.CellsOf(column).Any(IsValue);
        return isNumeric || isPlainlyOfCounts || (Rank(column) > 1 && !grid.Mostly(column, HasLetters));
    }

    private static bool HasLetters(string cell) => cell.Any(char.IsLetter);

    private bool IsValue(string cell)
    {
        bool isPlain = NumberColumn.IsNumber(cell) || NumberColumn.IsDash(cell);
        return isPlain || (!options.HoldsCounts && Units.HasUnit(cell));
    }

    private bool MayCountCases(int column) => !Headings.IsOtherNumber(grid.Header[column]);

    private int Rank(int column)
    {
        if (!options.HoldsCounts)
        {
            return 0;
        }

        string heading = grid.Header[column];
        return options.PrefersCumulative && Headings.IsCumulative(heading) ? int.MaxValue : Headings.CountRank(heading);
    }
}
