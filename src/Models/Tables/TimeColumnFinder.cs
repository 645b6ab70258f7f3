namespace ZikaCluster.Models.Tables;

/// <summary>Finds the columns that hold a table's times. Dates come before weeks, then months, then day numbers.</summary>
internal sealed class TimeColumnFinder(Grid grid, TableOptions options)
{
    private readonly int[] _columns = WithoutValues(grid, options);

    public (int[] Columns, TimeKind Kind) Find()
    {
        int[] candidates = Candidates();
        int[] days = [.. Headed(candidates, Headings.IsDay).Where(HoldsNumbers)];
        int[] weeks = [.. candidates.Where(HoldsWeeks)];
        int[] dates = DateColumns(candidates, days, hasWeeks: weeks.Length > 0);
        if (dates.Length > 0)
        {
            int column = IsSpan(dates) ? dates[0] : Only(dates);
            return ([column], TimeKind.Date);
        }

        if (weeks.Length > 0)
        {
            int[] columns = WithYear(Only(weeks), cell => EpiWeeks.Parse(cell) is { Year: null });
            return (columns, TimeKind.Week);
        }

        int[] years = Headed(_columns, Headings.IsYear);
        int[] months = Headed(_columns, Headings.IsMonth);
        if (years is [var year] && months is [var month] && days is [var day])
        {
            return ([year, month, day], TimeKind.Date);
        }

        int[] monthly = Headed(candidates, Headings.IsMonth);
        if (monthly.Length > 0)
        {
            int[] columns = WithYear(Only(monthly), cell => DateSpelling.Of(cell, parts: 2) is null);
            return (columns, TimeKind.Month);
        }

        if (days.Length > 0)
        {
            return ([Only(days)], TimeKind.DayNumber);
        }

        // A series may leave its day numbers unnamed, in the table's first column.
        bool mayLackHeading = options.Time is not null || (!options.HoldsCounts && candidates[0] == 0);
        if (mayLackHeading && HoldsNumbers(candidates[0]))
        {
            return ([candidates[0]], TimeKind.DayNumber);
        }

        throw new RefusalException(grid.Place, Findings.NoTimeColumn(grid.HeadingsOf(candidates)));
    }

    // The column that is asked for as values is never the time, though its heading be "T".
    private static int[] WithoutValues(Grid grid, TableOptions options)
    {
        if (options.Value is { } name && grid.ColumnsNamed(name.Text) is [var values])
        {
            return [.. grid.Columns.Where(column => column != values)];
        }

        return [.. grid.Columns];
    }

    private int[] Candidates()
    {
        if (options.Time is not { } name)
        {
            return _columns;
        }

        int named = grid.Find(name.Text, name.Place);
        if (!_columns.Contains(named))
        {
            throw new RefusalException(name.Place, Findings.ColumnUsedTwice(name.Text));
        }

        return [named];
    }

    private int[] DateColumns(int[] candidates, int[] days, bool hasWeeks)
    {
        int[] dates = [.. candidates.Where(HoldsDates)];

        // A date that is the same on every row says when the file was made.
        int[] varying = [.. dates.Where(Varies)];
        bool weeksServe = hasWeeks && grid.Body.Count > 1 && !dates.Any(HoldsSerials);
        return varying.Length > 0 || weeksServe ? varying : dates;

        bool HoldsDates(int column) =>
            grid.Mostly(column, cell => DateSpelling.Of(cell) is not null)
            || (HoldsSerials(column) && !days.Contains(column));
    }

    private bool Varies(int column)
    {
        IEnumerable<string> times = grid.CellsOf(column).Where(Grid.IsTimeCell);
        return times.Distinct().Skip(1).Any();
    }

    private bool HoldsSerials(int column) => SerialDates.Fill(grid, column);

    private bool HoldsNumbers(int column) => grid.Mostly(column, NumberColumn.IsNumber);

    private bool HoldsWeeks(int column) =>
        grid.Mostly(column, cell => EpiWeeks.Parse(cell) is not null)
        && (Headings.IsWeek(grid.Header[column]) || grid.Mostly(column, EpiWeeks.IsLabel));

    private bool IsSpan(int[] columns) =>
        grid.HeadingsOf(columns) is [var first, var last] && Headings.IsStart(first) && Headings.IsEnd(last);

    private int[] Headed(int[] columns, Func<string, bool> test) =>
        Array.FindAll(columns, column => test(grid.Header[column]));

    private int[] WithYear(int column, Func<string, bool> lacksYear)
    {
        int[] years = Headed(_columns, Headings.IsYear);
        bool takesYear = years.Length > 0 && grid.Mostly(column, lacksYear);
        return takesYear ? [Only(years), column] : [column];
    }

    private int Only(int[] columns) =>
        columns is [var column]
            ? column
            : throw new RefusalException(grid.Place, Findings.AmbiguousTimeColumn(grid.HeadingsOf(columns), options.KeysPlace));
}
