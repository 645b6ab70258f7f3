using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Strata;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Reads a case file once for each cell of the observed output, choosing that cell's rows.</summary>
internal sealed class CountsByCell(FitEntry entry, SourceFile file, DateOnly start, bool isFiltered, ProblemList problems)
{
    private static readonly string[] CodesOfNoRows =
        [Findings.CodeOf(nameof(Findings.NoRowChosen)), Findings.CodeOf(nameof(Findings.ValueNotInColumn))];

    private Place Place => entry.Written[FitKeys.By]!.Place;

    /// <summary>Null if there are errors. The shapes are null if the model has no strata.</summary>
    public FittedRows? Read(Shapes? shapes)
    {
        FittedRows? rows = null;
        problems.Catching(() => rows = Read(ObservedShape(shapes)));
        return rows;
    }

    private Shape ObservedShape(Shapes? shapes)
    {
        string name = entry.Observes?.Text ?? "cases";
        Shape shape = shapes?.OfValue(name) ?? new Shape(name, []);
        IEnumerable<string> indices = shape.Axes.Select(axis => axis.Name);
        if (!indices.ToHashSet().SetEquals(entry.By.Select(column => column.Name)))
        {
            throw new RefusalException(Place, Findings.FitByOtherIndices(name, [.. indices]));
        }

        return shape.CellCount <= Limits.FitCells
            ? shape
            : throw new RefusalException(Place, Findings.TooManyCellsToFit($"{shape}"));
    }

    private FittedRows? Read(Shape shape)
    {
        // In the order of their labels, which a stratum's own order then cannot change.
        var key = CellKey.OfAll(shape, new ScalarNode(Place, shape.Name));
        string[][] cells = [.. key.Cells().OrderBy(shape.CellAt, StringComparer.Ordinal)];
        int errorsBefore = problems.ErrorCount;
        DatedValues?[] tables =
            [.. cells.TakeWhile(_ => problems.ErrorCount == errorsBefore).Select(cell => TableOf(shape, cell))];
        if (problems.ErrorCount > errorsBefore)
        {
            return null;
        }

        string[] locations = Array.ConvertAll(cells, cell => string.Join(',', cell));
        tables = WithZeros(tables, locations);
        List<Observation> rows = [];
        List<Counts> counts = [];
        for (int cell = 0; cell < tables.Length && problems.ErrorCount == errorsBefore; cell++)
        {
            var found = new ProblemList();
            if (tables[cell] is { } table && CaseFile.Of(file.Name, table, entry.Reading, start, null, found) is { } cases)
            {
                CaseFile kept = cases.Before(entry.Reading.Until);
                counts.Add(kept.Counts);
                var covered = new CoveredDays(kept, entry.Reading, entry.Data!.Place, found);
                rows.AddRange(covered.From(start).Select(row => row with { Cell = cell }));
            }

            problems.AddAll(found.InFileOrder().Select(problem => problem.OfCell(locations[cell])));
        }

        if (problems.ErrorCount > errorsBefore)
        {
            return null;
        }

        Check(rows, counts);
        Observation[] inOrder = [.. rows.OrderBy(row => row.Last)];
        return new FittedRows(counts[0], inOrder, start) { Locations = locations };
    }

    /// <summary>Null if there are errors, or if the cell has no row.</summary>
    private DatedValues? TableOf(Shape shape, string[] labels)
    {
        List<RowFilter> where = [.. entry.Reading.Table.Where];
        foreach ((Axis axis, string label) in shape.Axes.Zip(labels))
        {
            Node column = entry.By.First(one => one.Name == axis.Name).Value;
            ScalarNode heading = column as ScalarNode
                ?? throw new RefusalException(column.Place, Findings.NotOneValue(axis.Name, isList: column is ListNode));
            where.Add(new RowFilter(heading, [heading with { Text = label, IsVerbatim = false }]));
        }

        var found = new ProblemList();
        CaseOptions options = entry.Reading with { Table = entry.Reading.Table with { Where = where } };
        DatedValues? table = CaseFile.ReadTable(file, $"fit {shape.CellAt(labels)}", options, former: null, found);
        problems.AddAll(found.InFileOrder().Where(problem => !CodesOfNoRows.Contains(problem.Code)));
        return table;
    }

    // Where a day with no row had no cases, each cell's counts reach as far as any other's.
    private DatedValues?[] WithZeros(DatedValues?[] tables, string[] locations)
    {
        DatedValues[] read = [.. tables.OfType<DatedValues>()];
        if (read.Length == 0)
        {
            throw new RefusalException(Place, Findings.NoCellHasCounts(file.Name, locations));
        }

        bool absentIsZero = entry.Reading.Table.IsLineList || entry.Reading.MissingIsZero;
        if (read.Length < tables.Length)
        {
            string[] absent = [.. locations.Where((_, cell) => tables[cell] is null)];
            problems.Add(Place, Findings.CellsWithoutCounts(file.Name, absent, absentIsZero));
        }

        if (!absentIsZero)
        {
            return tables;
        }

        IEnumerable<DatedValue> dates = read.SelectMany(table => table.Dates);
        DatedValue[] all = [.. dates.Where(date => date.Fault is null).DistinctBy(date => date.Time)];
        DatedValue[] zeros = Array.ConvertAll(all, date => date with { Rows = 1, Sum = 0, Missing = 0 });

        // A running total that has no row has not fallen to zero.
        bool areTotals = entry.Reading.IsCumulative ?? Headings.IsCumulative(read[0].ValueHeading);
        DatedValues none = Filled(read[0] with { Dates = [] });
        return Array.ConvertAll(tables, table => (DatedValues?)(table is null ? none : areTotals ? table : Filled(table)));

        DatedValues Filled(DatedValues table)
        {
            IEnumerable<DatedValue> missing = zeros.ExceptBy(table.Dates.Select(date => date.Time), date => date.Time);
            return table with { Dates = [.. table.Dates.Concat(missing).OrderBy(date => date.Time)] };
        }
    }

    private void Check(List<Observation> rows, List<Counts> counts)
    {
        if (rows.Count > Limits.FitRows)
        {
            throw new RefusalException(Place, Findings.TooManyRowsToFit(rows.Count));
        }

        // A filter stops where a period ends, which must not be within another.
        var spans = rows.Select(row => (row.First, row.Last));
        (DateOnly First, DateOnly Last)[] periods = [.. spans.Distinct().Order()];
        bool overlap = periods.Skip(1)
            .Zip(periods, (next, period) => next.First <= period.Last)
            .Contains(true);
        if (counts.Any(one => one.Period != counts[0].Period) || (overlap && isFiltered))
        {
            throw new RefusalException(Place, Findings.CellsWithOtherPeriods());
        }
    }
}
