namespace ZikaCluster.Models.Tables;

/// <summary>The one reader of case files and of the tables of <c>series(…)</c>. It passes over a file's rows once.</summary>
internal static class TableReader
{
    // All of a small file, and enough of a large one to judge its columns by.
    private const int SampleLength = 2 * Limits.FileBytes;

    /// <summary>The use names this reading among the others of the same file. Null if there are errors.</summary>
    public static DatedValues? Read(SourceFile file, string use, TableOptions options, ProblemList problems)
    {
        bool wasReadBefore = file is not UserFile && Extract.Is(file);
        TableReading reading = wasReadBefore ? Extract.Read(file, use) : Read(file, options);
        (file as UserFile)?.Remember(use, reading);
        problems.AddAll(reading.Problems);
        return reading.Values;
    }

    /// <summary>There are none if the file is no table, which reading it will report.</summary>
    public static ChoosableColumns ColumnsOf(SourceFile file, TableOptions options)
    {
        try
        {
            return ChoosableColumns.Of(SheetOf(file, options), options);
        }
        catch (RefusalException)
        {
            return new ChoosableColumns([], []);
        }
    }

    private static Sheet SheetOf(SourceFile file, TableOptions options)
    {
        Sheet[] sheets = file is UserFile bytes
            ? new SheetFinder(file.Name, options.Encoding).In(bytes.Open)
            : SheetFinder.InText(file);
        return ChooseSheet(sheets, options);
    }

    private static TableReading Read(SourceFile file, TableOptions options)
    {
        var problems = new ProblemList();
        DatedValues? values = null;
        Sheet? sheet = null;
        try
        {
            sheet = SheetOf(file, options);
            values = Read(sheet, options, problems);
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            problems.Add(Place.StartOf(file.Name), Findings.UnreadableFile(error.Message));
        }

        if (sheet is { IsWestern: true })
        {
            problems.Add(Place.StartOf(file.Name), Findings.NotUtf8(options.KeysPlace));
        }

        bool isOfWholeFile = options is { Where: [], IsLineList: false, Encoding: null };
        return new TableReading(problems.HasErrors ? null : values, problems.InFileOrder(), isOfWholeFile);
    }

    private static DatedValues Read(Sheet sheet, TableOptions options, ProblemList problems)
    {
        var layout = TableLayout.Of(sheet, options);
        IEnumerable<Row> chosen = new RowChooser(sheet, layout, options).Rows(problems);
        using IEnumerator<Row> rows = (layout.Across?.Turn(chosen) ?? chosen).GetEnumerator();
        List<Row> sample = [];
        int length = 0;
        while (length < SampleLength && rows.MoveNext())
        {
            sample.Add(rows.Current);
            length += rows.Current.Cells.Sum(cell => cell.Length + 1);
        }

        if (sample.Count == 0)
        {
            throw new RefusalException(sheet.PlaceOf(layout.Header), Findings.NoDataRows());
        }

        Row header = layout.Across?.Header ?? layout.Header;
        var grid = new Grid(sheet, header, sample, IsTurned: layout.Across is not null);
        var gatherer = new RowGatherer(grid, options, problems);
        sample.ForEach(gatherer.Add);
        while (!problems.IsFull && rows.MoveNext())
        {
            gatherer.Add(rows.Current);
        }

        DatedValues values = gatherer.Finish();
        return values with
        {
            LacksYears = values.LacksYears || layout.Across is { LacksYears: true },
            CumulativeTitle = layout.Titles.SelectMany(row => row.Cells).FirstOrDefault(Headings.IsCumulative),
        };
    }

    private static Sheet ChooseSheet(Sheet[] sheets, TableOptions options)
    {
        string file = sheets[0].File;
        if (options.Sheet is { } name)
        {
            Sheet[] named = sheets.FirstOrDefault(sheet => sheet.Name == name.Text) is { } exact
                ? [exact]
                : Array.FindAll(sheets, sheet => sheet.AnswersTo(name.Text));
            Finding unknown = Findings.UnknownSheet(file, name.Text, sheets.Select(sheet => sheet.Name));
            return named.Length > 0 ? Only(named) : throw new RefusalException(name.Place, unknown);
        }

        Sheet[] likely = sheets.Any(SheetFinder.IsNamedAsTable) ? Array.FindAll(sheets, SheetFinder.IsNamedAsTable) : sheets;
        Sheet[] tables = likely.Length == 1 ? likely : Array.FindAll(likely, HoldsATable);
        return tables.Length > 0 ? Only(tables) : likely[0];

        Sheet Only(Sheet[] found)
        {
            string[] names = [.. found.Select(sheet => sheet.Name)];
            return found is [var only]
                ? only
                : throw new RefusalException(Place.StartOf(file), Findings.AmbiguousSheet(names, options.KeysPlace));
        }
    }

    private static bool HoldsATable(Sheet sheet)
    {
        try
        {
            return sheet.Head.Any(TableLayout.MayHoldData);
        }
        catch (RefusalException refusal) when (
            refusal.Finding == Findings.NotATable() || refusal.Finding == Findings.NoDataRows()
        )
        {
            return false;
        }
    }
}
