namespace ZikaCluster.Models.Tables;

/// <summary>Gathers a table's rows by their time, as they pass.</summary>
internal sealed class RowGatherer
{
    private const int LeastRecordNumbers = 10;
    private const int LabelsSampled = 10;

    // What a date's line takes beside its time, in a plain table of dates and values.
    private const int BytesBesideTime = 3;

    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly ProblemList _problems;
    private readonly TimeColumn _times;
    private readonly int? _valueColumn;
    private readonly ValueCells _cells;
    private readonly int[] _labelColumns;
    private readonly int[] _telling;
    private readonly WhereOffer _offer;
    private readonly TotalRows _totals;
    private readonly Subtotals? _subtotals;
    private readonly UndatedRows _undated;
    private readonly int _width;
    private readonly Dictionary<RowTime, DateRows> _dates = [];
    private int _bytes;
    private int? _firstBackwardEnd;

    // The values so far, while each has been above the one before.
    private (int Rows, double Last)? _rise = (0, double.NegativeInfinity);

    public RowGatherer(Grid grid, TableOptions options, ProblemList problems)
    {
        (_grid, _options, _problems) = (grid, options, problems);
        _times = new TimeColumn(grid, options);
        _valueColumn = options.IsLineList ? null : new ValueColumn(grid, options).Find(_times.Columns);
        Row[] dated = [.. grid.Body.Where(row => _times.Read(row) is not null)];
        _cells = new ValueCells(dated.Select(CellOf), grid.Sheet.Separator, options);
        int usualWidth = Commonest.Of(grid.Body.Select(row => row.Cells.Length));
        _width = Math.Max(grid.Header.Cells.Length, usualWidth);

        // Labels that a user names are data, whatever they say.
        _labelColumns = [.. grid.Columns.Except(_times.Columns).Where(column => column != _valueColumn)];
        int[] named = [.. options.Where.SelectMany(grid.ColumnsOf)];
        _totals = new TotalRows(options.IsLineList ? [] : [.. _labelColumns.Except(named)]);

        Row[] ofOneTime = options.IsLineList ? [] : OfFullestTime(dated);
        _telling = TellingColumns.Among(_labelColumns, grid, ofOneTime);
        Row? example = ofOneTime.MinBy(TotalWordsIn);
        _offer = options.Offer(example is null ? [] : TellingColumns.Describe(_telling, grid, example));
        _undated = new UndatedRows(grid, _times, _cells, _totals, options, _offer, problems);
        _subtotals = options is { HoldsCounts: true, SumsRepeats: true } && _telling.Except(named).Any()
            ? new Subtotals(_telling)
            : null;
    }

    private string ValueHeading => _valueColumn is { } column ? _grid.Header[column] : "";

    public void Add(Row row)
    {
        if (_times.Read(row) is not { } time)
        {
            _undated.Add(row, CellOf(row), IsRagged(row));
            return;
        }

        _undated.PassDatedRow();
        if (time.End < time.Time)
        {
            _firstBackwardEnd ??= row.Line;
            time = time with { End = null };
        }

        CellValue cell = _options.IsLineList ? new CellValue(1) : _cells.Read(CellOf(row), row.Line);
        cell = IsRagged(row) ? new CellValue(null, Findings.RaggedRow()) : cell;
        RowsOf(time, row).Add(_totals.LabelOf(row), row.Line, cell);
        if (cell.Value is { } value)
        {
            _rise = value > _rise?.Last ? (_rise.Value.Rows + 1, value) : null;
            if (_subtotals is not null && TotalWordsIn(row) == 0)
            {
                _subtotals.Add(row, time.Time, value);
            }
        }
    }

    public DatedValues Finish()
    {
        _totals.Judge(_dates.Values);
        IEnumerable<DatedValue> unordered = _dates.Values.Select(ValueOf);
        DatedValue[] dates = [.. unordered.OrderBy(date => (date.Time, date.End))];
        _undated.Finish(dates);
        if (_options.HoldsCounts && !_options.IsLineList && dates.Any(date => date.Rows > 1))
        {
            RefuseWhatCannotBeAdded(dates);
        }

        NoteAssumptions();
        return new DatedValues(dates, _times.Kind, _times.AllHeadings, ValueHeading, _grid.Sheet.Name)
        {
            Order = _times.Order,
            LacksYears = _times.LacksYears,
            Telling = _offer.Telling,
            CumulativeLabel = _labelColumns.Select(CumulativeLabelIn).FirstOrDefault(label => label is not null),
        };
    }

    private Row[] OfFullestTime(Row[] dated)
    {
        IEnumerable<Row>? fullest = dated.GroupBy(_times.Read).MaxBy(rows => rows.Count());
        return fullest?.ToArray() ?? [];
    }

    private int TotalWordsIn(Row row)
    {
        int words = 0;
        foreach (int column in _telling)
        {
            words += _totals.IsLabel(row[column]) ? 1 : 0;
        }

        return words;
    }

    private string CellOf(Row row) => _valueColumn is { } column ? row[column] : "";

    private Place PlaceOf(int line) => new(_grid.Sheet.File, line, 1);

    private bool IsRagged(Row row)
    {
        int headed = _grid.Header.Cells.Length;
        if (row.Cells.Length <= headed)
        {
            return false;
        }

        return row.Cells.Length > _width
            || row.Cells.Skip(headed).Any(cell => cell.Length > 0);
    }

    private DateRows RowsOf(RowTime time, Row row)
    {
        if (!_dates.TryGetValue(time, out DateRows? rows))
        {
            _dates[time] = rows = new DateRows(time, _times.TextOf(row));
            _bytes += rows.Written.Length + BytesBesideTime;
        }

        return _bytes <= Limits.FileBytes
            ? rows
            : throw new RefusalException(PlaceOf(row.Line), Findings.TooManyDates(_options.KeysPlace));
    }

    private DatedValue ValueOf(DateRows date)
    {
        (RowSum data, (string Label, RowSum Sum)? mismatch) = _totals.Split(date);
        RowFault? fault = data.Fault;
        if (mismatch is var (label, total))
        {
            fault ??= new RowFault(total.Line, Findings.TotalOfOtherRows(label, total.Sum, data.Sum, _offer));
        }

        return new DatedValue(data.Line, date.Written, date.Time.Time)
        {
            End = date.Time.End,
            Rows = data.Rows,
            Sum = data.Sum,
            Missing = data.Missing,
            SecondLine = data.Rows > 1 ? data.SecondLine : 0,
            Fault = fault,
        };
    }

    private void RefuseWhatCannotBeAdded(DatedValue[] dates)
    {
        KeysPlace keys = _options.KeysPlace;
        if (_rise?.Rows >= LeastRecordNumbers && !_grid.IsTurned)
        {
            throw new RefusalException(_grid.Place, Findings.RecordNumbers(ValueHeading, keys));
        }

        if (_subtotals?.Find() is var (name, line))
        {
            throw new RefusalException(PlaceOf(line), Findings.SubtotalRow(name, _offer));
        }

        // Nothing but their years could tell such rows apart.
        if (_times.LacksYears && _telling.Length == 0)
        {
            DatedValue repeated = dates.First(date => date.Rows > 1);
            throw new RefusalException(PlaceOf(repeated.SecondLine), Findings.YearsUnclear());
        }
    }

    private string? CumulativeLabelIn(int column)
    {
        IEnumerable<string> filled = _grid.CellsOf(column).Where(cell => cell.Length > 0);
        string[] labels = [.. filled.Distinct().Take(LabelsSampled)];
        return labels.Length > 0 && labels.All(Headings.IsCumulative) ? labels[0] : null;
    }

    private void NoteAssumptions()
    {
        foreach (Finding assumption in _times.Assumptions())
        {
            _problems.Add(_grid.Place, assumption);
        }

        foreach ((int line, Finding assumption) in _cells.Assumptions)
        {
            _problems.Add(PlaceOf(line), assumption);
        }

        if (_firstBackwardEnd is { } backward)
        {
            _problems.Add(PlaceOf(backward), Findings.EndBeforeStart());
        }

        // A row that has a count of its own is hardly one case.
        foreach (int column in _options.IsLineList ? _labelColumns : [])
        {
            bool isPlainCount = Headings.CountRank(_grid.Header[column]) == Headings.PlainCount;
            if (isPlainCount && _grid.CellsOf(column).Any(IsOtherThanOne) && !IsNumbering(column))
            {
                _problems.Add(_grid.Place, Findings.CountsInLineList(_grid.Header[column]));
            }
        }
    }

    private bool IsOtherThanOne(string cell) => _cells.Peek(cell) is not (null or 1);

    private bool IsNumbering(int column)
    {
        double?[] numbers = [.. _grid.CellsOf(column).Select(_cells.Peek)];
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.Second > pair.First);
    }
}
