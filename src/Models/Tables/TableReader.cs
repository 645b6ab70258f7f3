namespace ZikaCluster.Models.Tables;

/// <summary>One row's time, as written and as read, and its value, which is null where the row leaves it out.</summary>
internal sealed record DatedValue(Place Place, string Written, double Time, double? Value);

/// <summary>A table's rows in file order, and which of its columns they came from.</summary>
internal sealed record DatedValues(IReadOnlyList<DatedValue> Rows, TimeColumn Times, string ValueHeading, string Source);

/// <summary>The one reader of case files and of the tables of <c>series(…)</c>.</summary>
internal sealed class TableReader
{
    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly ProblemList _problems;
    private readonly TimeColumn _times;
    private readonly int _column;

    private TableReader(Grid grid, TableOptions options, ProblemList problems)
    {
        (_grid, _options, _problems) = (grid, options, problems);
        _times = new TimeColumn(grid, options);
        _column = options.Value is { } name ? grid.Find(name.Text, name.Place) : FindValues();
    }

    /// <summary>Null if there are errors.</summary>
    public static DatedValues? Read(SourceFile file, TableOptions options, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        try
        {
            DatedValues values = new TableReader(Grid.Of(ChooseSheet(Sheet.AllOf(file), options)), options, problems).Read();
            return problems.ErrorCount == errorsBefore ? values : null;
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return null;
        }
    }

    private static Sheet ChooseSheet(Sheet[] sheets, TableOptions options)
    {
        if (options.Sheet is { } name)
        {
            return sheets.FirstOrDefault(sheet =>
                sheet.Name.Length == 0 || sheet.Name.Equals(name.Text, StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new RefusalException(
                    name.Place,
                    $"{sheets[0].File} has no sheet {Wording.Quote(name.Text)}; "
                        + $"{Wording.Suggest(name.Text, sheets.Select(sheet => sheet.Name))}"
                );
        }

        Sheet[] tables =
        [
            .. sheets.Where(sheet => sheet.Rows.Any(row => row.Filled.Skip(1).Any() && row.Filled.Any(NumberColumn.IsNumber))),
        ];
        return tables.Length <= 1
            ? tables.FirstOrDefault(sheets[0])
            : throw new RefusalException(
                Place.StartOf(sheets[0].File),
                $"the sheets {Wording.List(tables.Select(sheet => Wording.Quote(sheet.Name)))} each hold a table; "
                    + $"{options.Mend($"sheet: {tables[0].Name}", "keep one")}"
            );
    }

    private int FindValues()
    {
        int[] numeric =
        [
            .. _grid
                .Columns.Except(_times.Columns)
                .Where(column =>
                    _grid.Header[column].Length > 0
                    && !Headings.IsTime(_grid.Header[column])
                    && !Headings.IsYear(_grid.Header[column])
                )
                .Where(column =>
                    _grid.Mostly(column, cell => NumberColumn.IsNumber(cell) || NumberColumn.IsDash(cell)) || Rank(column) > 1
                ),
        ];
        int[] possible = [.. numeric.Where(column => !_options.HoldsCounts || !Headings.IsOtherNumber(_grid.Header[column]))];
        return possible.GroupBy(Rank).MaxBy(rank => rank.Key)?.ToArray() switch
        {
            [var column] => column,
            null when numeric.Length > 0 => throw new RefusalException(
                _grid.Place,
                $"none of {_grid.Names(numeric)} seems to count cases; give the cases of each date, or if one does, "
                    + $"{_options.Mend("columns: { count: … }")}"
            ),
            null => throw new RefusalException(
                _grid.Place,
                $"no column of numbers is found beside the dates, among {_grid.Names(_grid.Columns)}; add one"
            ),
            var several => throw new RefusalException(
                _grid.Place,
                $"{_grid.Names(several)} could each be the {(_options.HoldsCounts ? "count" : "series")}; "
                    + _options.Mend(
                        $"columns: {{ count: "
                            + $"{Wording.Plain(_grid.Header[several.FirstOrDefault(column => Headings.IsTotal(_grid.Header[column]), several[0])])} }}",
                        "name one after the file, in series(…)"
                    )
            ),
        };

        int Rank(int column) =>
            !_options.HoldsCounts ? 0
            : _options.PrefersCumulative && Headings.IsCumulative(_grid.Header[column]) ? int.MaxValue
            : Headings.CountRank(_grid.Header[column]);
    }

    private DatedValues Read()
    {
        (Row Row, double? Time)[] timed = [.. _grid.Body.Select(row => (row, _times.Read(row)))];
        int last = Array.FindLastIndex(timed, entry => entry.Time is not null);
        var numbers = new NumberColumn(
            [.. timed.Where(entry => entry.Time is not null).Select(entry => entry.Row[_column])],
            _grid.Sheet.Separator,
            _options.HoldsCounts
        );
        int width = Math.Max(
            _grid.Header.Cells.Length,
            _grid.Body.CountBy(row => row.Cells.Length).MaxBy(rows => (rows.Value, -rows.Key)).Key
        );
        HashSet<Row> labelled =
        [
            .. timed
                .GroupBy(entry => entry.Time, entry => entry.Row)
                .SelectMany(group => TotalRows.Among([.. group], group.Key is not null, row => numbers.Read(row[_column]))),
        ];
        List<DatedValue> rows = [];
        List<Row> totals = [];
        foreach ((int index, (Row row, double? time)) in timed.Index().TakeWhile(_ => !_problems.IsFull))
        {
            bool isBelow = index > last && last >= 0 && !Grid.IsTimeCell(_times.TextOf(row));
            if (
                labelled.Contains(row)
                || (isBelow && _times.TextOf(row).Length == 0 && numbers.Read(row[_column]) == rows.Sum(entry => entry.Value))
            )
            {
                totals.Add(row);
            }
            else if (time is not null || !(isBelow ? !NumberColumn.IsNumber(row[_column]) : IsRemark(row)))
            {
                Add(rows, row, time, numbers, width);
            }
        }

        Comment(rows, totals, numbers);
        string sheet = _grid.Sheet.Name.Length > 0 ? $" of the sheet {Wording.Quote(_grid.Sheet.Name)}" : "";
        return new DatedValues(
            rows,
            _times,
            _grid.Header[_column],
            $"{_grid.Names([_column])} by {_grid.Names(_times.Columns)}{sheet}"
        );
    }

    // Such as a line of units under the header.
    private bool IsRemark(Row row) => !_times.TextOf(row).Any(char.IsAsciiDigit) && !NumberColumn.IsNumber(row[_column]);

    private void Add(List<DatedValue> rows, Row row, double? time, NumberColumn numbers, int width)
    {
        string cell = row[_column];
        double? value = _options.HoldsCounts && NumberColumn.IsDash(cell) ? 0 : numbers.Read(cell);
        string? fault =
            row.Cells.Length > width || row.Cells.Skip(_grid.Header.Cells.Length).Any(extra => extra.Length > 0)
                ? "the row has more cells than the header; write numbers with no commas, or put them in quotes"
            : time is null ? _times.Fault(row)
            : NumberColumn.IsBlank(cell) ? null
            : _options.HoldsCounts && !(value is >= 0 and <= Limits.Count && double.IsInteger(value.Value))
                ? $"{Wording.Quote(cell)} is not a count; write a whole number from 0 to {Wording.Count(Limits.Count)}, or leave it empty"
            : value is null ? $"{Wording.Quote(cell)} is not a number that can be read only one way; write it like 1250 or 0.5"
            : null;
        if (fault is null)
        {
            rows.Add(new DatedValue(_grid.Sheet.PlaceOf(row), _times.TextOf(row), time!.Value, value));
        }
        else
        {
            _problems.Error(_grid.Sheet.PlaceOf(row), fault);
        }
    }

    private void Comment(List<DatedValue> rows, List<Row> totals, NumberColumn numbers)
    {
        if (_times.Assumption is { } assumption)
        {
            _problems.Note(_grid.Place, assumption);
        }

        Row[] used = [.. _grid.Body.Except(totals)];
        if (_options.HoldsCounts && used.FirstOrDefault(row => NumberColumn.IsDash(row[_column])) is { } dashed)
        {
            _problems.Note(
                _grid.Sheet.PlaceOf(dashed),
                $"{Wording.Quote(dashed[_column])} was read as 0; leave the cell empty if the count is not known"
            );
        }

        if (
            used.FirstOrDefault(row => numbers.HasThousandsMark(row[_column]) && numbers.Read(row[_column]) is not null) is
            { } marked
        )
        {
            _problems.Note(
                _grid.Sheet.PlaceOf(marked),
                $"{Wording.Quote(marked[_column])} was read as {Wording.Exact(numbers.Read(marked[_column])!.Value)}"
            );
        }

        double sum = rows.Sum(row => row.Value ?? 0);
        if (
            _options.HoldsCounts
            && totals is [var total]
            && numbers.Read(total[_column]) is { } stated
            && stated != sum
            && stated != rows.Max(row => row.Value)
            && !_problems.HasErrors
        )
        {
            _problems.Warning(
                _grid.Sheet.PlaceOf(total),
                $"this total is {Wording.Count(stated)}, but the rows add up to {Wording.Count(sum)}; check that none is missing"
            );
        }
        else if (totals.Count > 0)
        {
            _problems.Note(
                _grid.Sheet.PlaceOf(totals[0]),
                totals.Count == 1
                    ? "this row is a total, and was left out"
                    : $"this row and {totals.Count - 1} more are totals, and were left out"
            );
        }
    }
}
