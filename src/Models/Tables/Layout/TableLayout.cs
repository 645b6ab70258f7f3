namespace ZikaCluster.Models.Tables;

/// <summary>Where the table lies in its sheet. A table with no header has its columns named 1, 2 and so on.</summary>
internal sealed record TableLayout(Row Header, int FirstLine, IReadOnlyList<Row> Titles, TimesAcross? Across = null)
{
    private const int MostTitleRows = 50;

    public static TableLayout Of(Sheet sheet, TableOptions options)
    {
        IReadOnlyList<Row> rows = UnitLines.Without(sheet.Head, MostTitleRows);
        int reach = Math.Clamp(rows.Count - 1, 0, MostTitleRows);
        int[] candidates = [.. Enumerable.Range(0, reach).Where(index => rows[index].HasSeveralFilled)];
        foreach (int index in options.IsLineList ? [] : candidates)
        {
            if (TimesAcross.At(index, rows, sheet, options) is { } across)
            {
                return new TableLayout(rows[index], rows[index + 1].Line, [.. rows.Take(index)], across);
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
        bool startsWithHeader = isLineList && rows.Count > 1 && rows[0].Filled.Any(Headings.IsTime) && !MayHoldData(rows[0]);
        bool isAsWide = startsWithHeader && rows[0].Cells.Length == rows[^1].Cells.Length && (
            rows[0].HasSeveralFilled || best is null
        );
        return isAsWide ? 0 : best;
    }

    // 0 for a row that cannot be the header. The likeliest names a time, and holds no number.
    private static int HeaderRank(Row row, Row next)
    {
        bool isOverValues = next.Filled.Any(Grid.IsTimeOrNumber) || next.Filled.Any(Units.IsMeasure);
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
        Row? first = rows.FirstOrDefault(row => options.IsLineList ? row.Filled.Any(Grid.IsTimeCell) : HasNumberBesideOther(row));
        if (first is null)
        {
            bool hasDates = rows.Count(row => row.Filled.Any(Grid.IsTimeCell)) > 1;
            Finding finding = hasDates ? Findings.OnlyDates(options.KeysPlace) : Findings.NoDataRows();
            throw new RefusalException(Place.StartOf(sheet.File), finding);
        }

        string[] numbers = [.. first.Cells.Select((_, column) => $"{column + 1}")];
        return new TableLayout(new Row(first.Line, numbers), first.Line, [.. rows.TakeWhile(row => row != first)]);
    }

    private static bool HasNumberBesideOther(Row row) => row.HasSeveralFilled && row.Filled.Any(NumberColumn.IsNumber);
}
