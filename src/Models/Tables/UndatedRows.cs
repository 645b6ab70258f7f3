namespace ZikaCluster.Models.Tables;

/// <summary>Sorts out the rows whose time cannot be read: totals, remarks, cases with no date, and faults.</summary>
internal sealed class UndatedRows(
    Grid grid,
    TimeColumn times,
    ValueCells cells,
    TotalRows totals,
    TableOptions options,
    WhereOffer offer,
    ProblemList problems
)
{
    private const int MostFootnotes = 1_000;

    // Whether these lie within the table or below it is known only at the next dated row, or at the end.
    private readonly List<Undated> _waiting = [];
    private Undated? _firstTotal;
    private readonly RowSum _casesWithNoDate = new();
    private bool _hasDatedRows;
    private bool _hasOfferedWhere;

    private bool IsListOfDates => options.IsLineList && grid.Header.Cells.Length == 1;

    public void Add(Row row, string value, bool isRagged)
    {
        var undated = new Undated(row, value, isRagged);
        IEnumerable<string> labels = options.IsLineList ? row.Filled.Take(1) : row.Filled;
        bool isTotal = labels.Any(totals.IsLabel);
        bool hasBadDate = Grid.IsTimeCell(times.TextOf(row));
        if (isTotal && !hasBadDate)
        {
            AddTotal(undated);
        }
        else if (options.IsLineList && times.IsBlank(row, cells.IsMissing) && IsCase(row))
        {
            _casesWithNoDate.Add(row.Line, new CellValue(1));
        }
        else
        {
            _waiting.Add(undated);
        }

        if (_waiting.Count > MostFootnotes)
        {
            Settle(isBelow: false, sum: 0);
        }
    }

    public void PassDatedRow()
    {
        _hasDatedRows = true;
        if (_waiting.Count > 0)
        {
            Settle(isBelow: false, sum: 0);
        }
    }

    public void Finish(DatedValue[] dates)
    {
        double sum = dates.Sum(date => date.Sum);
        Settle(isBelow: _hasDatedRows, sum);
        if (_casesWithNoDate.Rows > 0)
        {
            Report(_casesWithNoDate.Line, Findings.UndatedCases(_casesWithNoDate.Rows, dated: sum));
        }

        // Under running totals, the total repeats the greatest.
        bool hasFaults = dates.Any(date => date.Fault is not null);
        bool hasOneTotal = totals.LeftOut.Rows == 1 && _firstTotal is not null;
        bool canBeChecked = options.HoldsCounts && hasOneTotal && !hasFaults && !problems.HasErrors;
        double? stated = canBeChecked ? cells.Peek(_firstTotal!.Value) : null;
        double? greatest = dates.Max(date => (double?)date.Sum);
        if (stated is not null && stated != sum && stated != greatest)
        {
            Report(totals.LeftOut.Line, Findings.TotalMismatch(stated.Value, sum));
        }
        else if (totals.LeftOut.Rows > 0 && !hasFaults)
        {
            Report(totals.LeftOut.Line, Findings.TotalsLeftOut(totals.LeftOut.Rows));
        }
    }

    private bool IsCase(Row row) => row.HasSeveralFilled || row.Cells.Length == grid.Header.Cells.Length;

    private void AddTotal(Undated total)
    {
        totals.LeftOut.Add(total.Row.Line, default);
        _firstTotal ??= total;
    }

    private void Settle(bool isBelow, double sum)
    {
        foreach (Undated undated in _waiting)
        {
            string time = times.TextOf(undated.Row);
            bool isFootnote = isBelow && !Grid.IsTimeCell(time);

            // Such as a line of units under the header. Only a footnote may have digits where the time would be.
            bool mayHaveTime = !isFootnote && time.Any(char.IsAsciiDigit);
            bool holdsData = options.IsLineList ? undated.Row.HasSeveralFilled : NumberColumn.IsNumber(undated.Value);
            if (isFootnote && time.Length == 0 && cells.Peek(undated.Value) == sum)
            {
                AddTotal(undated);
            }
            else if (mayHaveTime || holdsData || IsDateInWords(time))
            {
                ReportFault(undated);
            }
        }

        _waiting.Clear();

        bool IsDateInWords(string time) => IsListOfDates && !isBelow && time.Length > 0;
    }

    // Where a place is yet to be chosen, a list of the other places' faults would only hide that.
    private void ReportFault(Undated undated)
    {
        Finding fault = undated.IsRagged ? Findings.RaggedRow() : times.Fault(undated.Row);
        bool needsChoice = options is { HoldsCounts: true, SumsRepeats: false } && offer.Telling.Length > 0;
        if (!_hasOfferedWhere)
        {
            Report(undated.Row.Line, needsChoice ? Findings.UndatedRowAmongMany(fault, offer) : fault);
        }

        _hasOfferedWhere = needsChoice;
    }

    private void Report(int line, Finding finding) => problems.Add(Place.AtLine(grid.Sheet.File, line), finding.Of("rows"));

    private sealed record Undated(Row Row, string Value, bool IsRagged);
}
