namespace ZikaCluster.Models.Tables;

/// <summary>Where the table lies in its sheet. A table with no header has its columns named 1, 2 and so on.</summary>
internal sealed record TableLayout(Row Header, int FirstLine, IReadOnlyList<Row> Titles, TimesAcross? Across = null)
{
    private const int MostTitleRows = 50;

    public static TableLayout Of(Sheet sheet, TableOptions options)
    {
        IReadOnlyList<Row> rows = UnitLines.Without(sheet.Head, MostTitleRows);
        int reach = Math.Clamp(rows.Count - 1, 0, MostTitleRows);
        IEnumerable<int> inReach = Enumerable.Range(0, reach);
        int[] candidates = [.. inReach.Where(index => rows[index].HasSeveralFilled)];
        foreach (int index in options.IsLineList ? [] : candidates)
        {
            if (TimesAcross.At(index, rows, sheet, options) is { } across)
            {
                Row[] titles = [.. rows.Take(index)];
                return new TableLayout(rows[index], rows[index + 1].Line, titles, across);
            }
        }

        if (LikeliestHeader(rows, candidates, options.IsLineList) is not { } found)
        {
            return WithoutHeader(sheet, rows, options);
        }

        Row header = found > 0 ? WithLineAbove(rows[found], rows[found - 1]) : rows[found];
        return new TableLayout(WithMonthNamed(header), rows[found + 1].Line, [.. rows.Take(found)]);
    }

    public static bool MayHoldData(Row row) => row.HasSeveralFilled && row.Filled.Any(Grid.IsTimeOrNumber);

    private static int? LikeliestHeader(IReadOnlyList<Row> rows, int[] candidates, bool isLineList)
    {
        int? best = null;
        int bestRank = 0;
        foreach (int index in candidates)
        {
            int rank = HeaderRank(rows[index], next: rows[index + 1]);
            if (rank > bestRank)
            {
                (best, bestRank) = (index, rank);
            }
        }

        // A line list may be one column of dates, or begin with cases that have none.
        bool startsWithHeader = isLineList && rows.Count > 1 && MayHeadLineList(rows[0], last: rows[^1]);
        return startsWithHeader && (rows[0].HasSeveralFilled || best is null) ? 0 : best;
    }

    private static bool MayHeadLineList(Row row, Row last) =>
        row.Filled.Any(Headings.IsTime)
        && !MayHoldData(row)
        && row.Cells.Length == last.Cells.Length;

    // 0 for a row that cannot be the header. The likeliest names a time, and holds no number.
    private static int HeaderRank(Row row, Row next)
    {
        bool isOverValues = next.Filled.Any(Grid.IsTimeOrNumber) || next.Filled.Any(Units.HasUnit);
        if (row.Filled.Any(Grid.IsTimeCell) || !isOverValues)
        {
            return 0;
        }

        int namesTime = row.Filled.Any(Headings.IsTime) ? 1 : 0;
        if (row.Filled.Any(NumberColumn.IsNumber))
        {
            return namesTime;
        }

        // Where spaces part the cells, each line of prose is a row of words too.
        bool isOverSpacedData = !next.IsDelimited && 2 * next.Cells.Count(Grid.IsTimeOrNumber) > next.Cells.Length;
        return (isOverSpacedData ? 4 : 2) + namesTime;
    }

    // In a header of two lines, the upper names the columns that the lower leaves blank, and tells apart those that it repeats.
    private static Row WithLineAbove(Row header, Row above)
    {
        bool repeats = header.Filled.Distinct().Count() < header.Filled.Count();
        bool lacksTime = !header.Filled.Any(Headings.IsTime) && above.Filled.Any(Headings.IsTime);
        if (!above.HasSeveralFilled || above.Cells.Length > header.Cells.Length || !(repeats || lacksTime))
        {
            return header;
        }

        string group = "";
        string[] headings = [.. header.Cells];
        for (int column = 0; column < headings.Length; column++)
        {
            string own = header[column];
            group = above[column].Length > 0 ? above[column] : group;
            if (own.Length == 0 || header.Cells.Count(own.Equals) > 1)
            {
                headings[column] = own.Length == 0 ? above[column] : $"{group} {own}".Trim();
            }
        }

        return header with { Cells = headings };
    }

    // After "yyyy", "mm" is the month. Elsewhere it is rain.
    private static Row WithMonthNamed(Row header)
    {
        int year = header.Cells.AsSpan().IndexOf(["yyyy", "mm"]);
        if (year < 0)
        {
            return header;
        }

        string[] headings = [.. header.Cells];
        headings[year + 1] = "MM";
        return header with { Cells = headings };
    }

    private static TableLayout WithoutHeader(Sheet sheet, IReadOnlyList<Row> rows, TableOptions options)
    {
        Row? first = rows.FirstOrDefault(options.IsLineList ? HasTime : HasNumberBesideOther);
        if (first is null)
        {
            bool hasDates = rows.Count(HasTime) > 1;
            Finding finding = hasDates ? Findings.OnlyDates(options.KeysPlace) : Findings.NoDataRows();
            throw new RefusalException(Place.StartOf(sheet.File), finding);
        }

        string[] numbers = [.. first.Cells.Select((_, column) => $"{column + 1}")];
        Row[] titles = [.. rows.TakeWhile(row => row != first)];
        return new TableLayout(new Row(first.Line, numbers), first.Line, titles);
    }

    private static bool HasTime(Row row) => row.Filled.Any(Grid.IsTimeCell);

    private static bool HasNumberBesideOther(Row row) => row.HasSeveralFilled && row.Filled.Any(NumberColumn.IsNumber);
}
