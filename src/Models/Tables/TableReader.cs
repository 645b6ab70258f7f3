namespace ZikaCluster.Models.Tables;

/// <summary>One row's time, as written and as read, and its value, which is null where the row leaves it out.</summary>
internal sealed record DatedValue(Place Place, string Written, double Time, double? Value);

/// <summary>A table's rows in file order, and which of its columns they came from. Only a workbook names its sheet.</summary>
internal sealed record DatedValues(IReadOnlyList<DatedValue> Rows, TimeColumn Times, string ValueHeading, string Sheet);

/// <summary>The one reader of case files and of the tables of <c>series(…)</c>.</summary>
internal sealed class TableReader
{
    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly ProblemList _problems;
    private readonly TimeColumn _times;
    private readonly int _column;
    private readonly TimedRow[] _body;
    private readonly NumberColumn _numbers;
    private readonly int _width;
    private readonly List<DatedValue> _rows = [];
    private readonly List<Row> _totals = [];

    private TableReader(Grid grid, TableOptions options, ProblemList problems)
    {
        (_grid, _options, _problems) = (grid, options, problems);
        _times = new TimeColumn(grid, options);
        _column = new ValueColumn(grid, options).Find(_times.Columns);
        _body = [.. grid.Body.Select(row => new TimedRow(row, _times.Read(row)))];

        IEnumerable<Row> dated = _body.Where(entry => entry.Time is not null).Select(entry => entry.Row);
        _numbers = new NumberColumn([.. dated.Select(CellOf)], grid.Sheet.Separator, options.HoldsCounts);

        int usualWidth = Commonest.Of(grid.Body.Select(row => row.Cells.Length));
        _width = Math.Max(grid.Header.Cells.Length, usualWidth);
    }

    /// <summary>Null if there are errors.</summary>
    public static DatedValues? Read(SourceFile file, TableOptions options, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        try
        {
            Sheet sheet = ChooseSheet(Sheet.AllOf(file), options);
            DatedValues values = new TableReader(GridFinder.Find(sheet), options, problems).Read();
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
        string file = sheets[0].File;
        if (options.Sheet is { } name)
        {
            IEnumerable<string> known = sheets.Select(sheet => sheet.Name);
            return sheets.FirstOrDefault(sheet => sheet.AnswersTo(name.Text))
                ?? throw new RefusalException(name.Place, Findings.UnknownSheet(file, name.Text, known));
        }

        Sheet[] tables = [.. sheets.Where(sheet => sheet.Rows.Any(GridFinder.MayHoldData))];
        if (tables.Length > 1)
        {
            string[] names = [.. tables.Select(sheet => sheet.Name)];
            throw new RefusalException(Place.StartOf(file), Findings.AmbiguousSheet(names, options.KeysPlace));
        }

        return tables.FirstOrDefault(sheets[0]);
    }

    private DatedValues Read()
    {
        int lastTimed = Array.FindLastIndex(_body, entry => entry.Time is not null);
        HashSet<Row> labelledTotals = LabelledTotals();
        for (int index = 0; index < _body.Length && !_problems.IsFull; index++)
        {
            (Row row, double? time) = _body[index];
            bool isBelow = lastTimed >= 0 && index > lastTimed && !Grid.IsTimeCell(_times.TextOf(row));
            if (labelledTotals.Contains(row) || (isBelow && IsBareTotal(row)))
            {
                _totals.Add(row);
            }
            else if (time is not null || !IsRemark(row, isBelow))
            {
                Add(row, time);
            }
        }

        NoteAssumptions();
        CheckTotals();
        return new DatedValues(_rows, _times, _grid.Header[_column], _grid.Sheet.Name);
    }

    private string CellOf(Row row) => row[_column];

    private double? NumberOf(Row row) => _numbers.Read(CellOf(row));

    private void Report(Row row, Finding finding) => _problems.Add(_grid.Sheet.PlaceOf(row), finding);

    private HashSet<Row> LabelledTotals()
    {
        HashSet<Row> totals = [];
        foreach (IGrouping<double?, Row> rows in _body.GroupBy(entry => entry.Time, entry => entry.Row))
        {
            totals.UnionWith(TotalRows.Among([.. rows], hasTime: rows.Key is not null, NumberOf));
        }

        return totals;
    }

    // It has no label, but equals the sum of the rows so far.
    private bool IsBareTotal(Row row)
    {
        bool hasLabel = _times.TextOf(row).Length > 0;
        return !hasLabel && NumberOf(row) == _rows.Sum(entry => entry.Value);
    }

    // Such as a line of units under the header. Only a footnote below the table may have digits where the time would be.
    private bool IsRemark(Row row, bool isBelow)
    {
        bool mayHaveTime = !isBelow && _times.TextOf(row).Any(char.IsAsciiDigit);
        return !mayHaveTime && !NumberColumn.IsNumber(CellOf(row));
    }

    private void Add(Row row, double? time)
    {
        if (IsRagged(row))
        {
            Report(row, Findings.RaggedRow());
            return;
        }

        if (time is null)
        {
            Report(row, _times.Fault(row));
            return;
        }

        string cell = CellOf(row);
        double? value = _options.HoldsCounts && NumberColumn.IsDash(cell) ? 0 : _numbers.Read(cell);
        bool isValid = _options.HoldsCounts ? IsCount(value) : value is not null;
        if (isValid || NumberColumn.IsBlank(cell))
        {
            Place place = _grid.Sheet.PlaceOf(row);
            _rows.Add(new DatedValue(place, _times.TextOf(row), time.Value, value));
        }
        else
        {
            Report(row, _options.HoldsCounts ? Findings.NotACount(cell) : Findings.UnreadableNumber(cell));
        }
    }

    private bool IsRagged(Row row)
    {
        IEnumerable<string> pastHeader = row.Cells.Skip(_grid.Header.Cells.Length);
        return row.Cells.Length > _width || pastHeader.Any(cell => cell.Length > 0);
    }

    private static bool IsCount(double? value) => value is >= 0 and <= Limits.Count && double.IsInteger(value.Value);

    private void NoteAssumptions()
    {
        if (_times.Assumption() is { } assumption)
        {
            _problems.Add(_grid.Place, assumption);
        }

        Row[] used = [.. _grid.Body.Except(_totals)];
        Row? dashed = used.FirstOrDefault(row => NumberColumn.IsDash(CellOf(row)));
        if (_options.HoldsCounts && dashed is not null)
        {
            Report(dashed, Findings.DashReadAsZero(CellOf(dashed)));
        }

        foreach (Row row in used)
        {
            if (_numbers.HasThousandsMark(CellOf(row)) && NumberOf(row) is { } value)
            {
                Report(row, Findings.ThousandsMarkAssumed(CellOf(row), value));
                break;
            }
        }
    }

    private void CheckTotals()
    {
        if (_totals.Count == 0)
        {
            return;
        }

        bool canBeChecked = _options.HoldsCounts && _totals.Count == 1 && !_problems.HasErrors;
        if (canBeChecked && NumberOf(_totals[0]) is { } stated)
        {
            // Under running totals, the total repeats the greatest.
            double sum = _rows.Sum(row => row.Value ?? 0);
            if (stated != sum && stated != _rows.Max(row => row.Value))
            {
                Report(_totals[0], Findings.TotalMismatch(stated, sum));
                return;
            }
        }

        Report(_totals[0], Findings.TotalsLeftOut(_totals.Count));
    }

    private readonly record struct TimedRow(Row Row, double? Time);
}
