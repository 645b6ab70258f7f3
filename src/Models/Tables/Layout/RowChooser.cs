namespace ZikaCluster.Models.Tables;

/// <summary>Lets through the rows below the header that <c>where</c> chooses, before any limit on size applies.</summary>
internal sealed class RowChooser
{
    private readonly Sheet _sheet;
    private readonly TableLayout _layout;
    private readonly ColumnTest[] _tests;
    private readonly CarriedYear? _year;
    private readonly bool _isLineList;
    private readonly HashSet<Finding> _reported = [];

    public RowChooser(Sheet sheet, TableLayout layout, TableOptions options)
    {
        (_sheet, _layout, _isLineList) = (sheet, layout, options.IsLineList);
        var grid = new Grid(sheet, layout.Header, []);
        _tests = [.. options.Where.Select(filter => new ColumnTest(filter, grid.Find(filter.Column)))];
        _year = options.IsLineList ? null : CarriedYear.In(grid);
    }

    /// <summary>At its end, it refuses a choice that matched nothing.</summary>
    public IEnumerable<Row> Rows(ProblemList problems)
    {
        bool anyChosen = false;
        foreach (IPassingRow passing in _sheet.Rows())
        {
            if (passing.Line < _layout.FirstLine)
            {
                continue;
            }

            IPassingRow whole = _year?.Fill(passing) ?? passing;
            bool passes = Passes(whole);
            if (passes || _tests[0].MetBlank)
            {
                WarnIfHidden(whole, problems);
            }

            if (passes && whole.Keep() is { } row && !IsHeader(row))
            {
                anyChosen = true;
                yield return row;
            }
        }

        foreach (ColumnTest test in _tests)
        {
            test.RefuseIfUnmatched(_sheet.File);
            test.WarnOfSimilar(problems);
        }

        if (!anyChosen && _tests.Length > 0)
        {
            throw new RefusalException(_tests[0].Place, Findings.NoRowChosen(_sheet.File));
        }
    }

    // Such a row looks like a remark, and its cases would be lost unseen. The first of each kind is reported.
    private void WarnIfHidden(IPassingRow row, ProblemList problems)
    {
        Finding? finding = null;
        if (row[1].Length == 0 && HoldsWholeRow(row[0]))
        {
            finding = Findings.RowInOneCell();
        }
        else if (_isLineList && row[0] is ['#', >= '0' and <= '9', ..] && row[1].Length > 0)
        {
            finding = Findings.CaseTakenForComment();
        }

        if (finding is not null && _reported.Add(finding))
        {
            problems.Add(Place.AtLine(_sheet.File, row.Line), finding);
        }
    }

    private bool HoldsWholeRow(string cell)
    {
        string[] parts = cell.Split(_sheet.Separator);
        return parts.Length >= Math.Max(_layout.Header.Cells.Length, 2) && parts.Any(IsData);

        bool IsData(string part) => _isLineList ? Grid.IsTimeCell(part) : part.Length > 0 && part.All(char.IsAsciiDigit);
    }

    // A header may be repeated on every page.
    private bool IsHeader(Row row) => row.Cells.AsSpan().SequenceEqual(_layout.Header.Cells);

    private bool Passes(IPassingRow row)
    {
        bool passes = true;
        foreach (ColumnTest test in _tests)
        {
            // Each test goes on looking for its values until it has met them all, to tell a wrong value from a wrong pair.
            if (passes || !test.HasMetAll)
            {
                passes &= test.Passes(row);
            }
        }

        return passes;
    }
}
