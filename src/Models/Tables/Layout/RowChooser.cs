namespace ZikaCluster.Models.Tables;

/// <summary>Lets through the rows below the header that <c>where</c> chooses, before any limit on size applies.</summary>
internal sealed class RowChooser
{
    private readonly Sheet _sheet;
    private readonly TableLayout _layout;
    private readonly ColumnTest[] _tests;
    private readonly CarriedYear? _year;

    public RowChooser(Sheet sheet, TableLayout layout, TableOptions options)
    {
        (_sheet, _layout) = (sheet, layout);
        var grid = new Grid(sheet, layout.Header, []);
        _tests = [.. options.Where.Select(choice => new ColumnTest(choice, grid.Find(choice.Column)))];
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
            if (Passes(whole) && whole.Keep() is { } row && !IsHeader(row))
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
