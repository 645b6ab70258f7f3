using ZikaCluster.Models.Expressions;
using KeyedValue = (ZikaCluster.Models.Strata.CellKey Key, ZikaCluster.Models.Expressions.Formula Value);

namespace ZikaCluster.Models.Strata;

/// <summary>Writes out the cells of parameters and compartments, each with the value of the last block that picks it.</summary>
internal sealed class ValueWriter(Shapes shapes, FormulaWriter writer, SharedDraws draws)
{
    private readonly CellPicker _picker = new(writer);
    private readonly Dictionary<CellKey, Formula> _shared = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The first block is the model's own. A table with a fill of 0 leaves cells absent, and they stay so until another table,
    /// or a key for that very cell, gives them a value. Only the cells that are present are ever met.
    /// </summary>
    public Pick<Formula>[] Choose(Shape shape, IEnumerable<Assignment[]> blocks, bool mayBeSparse)
    {
        Dictionary<string, Pick<Formula>> cells = [];
        List<CellKey> sparse = [];
        KeyedValue[][] read = [.. blocks.Select(block => Array.ConvertAll(block, Read))];

        // Nothing is left of what came before a table for every cell, and that may have had far too many.
        int first = Array.FindLastIndex(read, block => block.Any(IsWholeTable));
        foreach (KeyedValue[] block in read.Skip(first))
        {
            Apply(block, cells, sparse);
            RequireAll(shape, cells, sparse, block[0].Key.Written);
        }

        if (sparse.Count > 0)
        {
            writer.Absences.KeepOnly(shape, isFlow: false, [.. cells.Values.Select(pick => pick.Labels)]);
        }

        return [.. cells.Values];

        KeyedValue Read(Assignment value)
        {
            CellKey key = shapes.Keys.Read(value.Key, shape);
            return (mayBeSparse ? WithRows(key, value.Formula) : key, value.Formula);
        }
    }

    /// <summary>The label is that of a draw that the cells share, and the range is theirs.</summary>
    public Formula Write(Pick<Formula> pick, string label, (double Min, double Max) range)
    {
        CellKey key = pick.Key;
        if (!_shared.TryGetValue(key, out Formula? formula))
        {
            bool isForMany = key.IsBare && key.Shape.Axes.Length > 0;
            formula = _shared[key] = isForMany
                ? draws.Share(pick.Entry, label, range, key.Shape)
                : pick.Entry;
        }

        return writer.Write(formula, pick.Scope());
    }

    /// <summary>Lays a block's values over the cells so far. The sparse keys are the tables with a fill of 0 so far.</summary>
    private void Apply(KeyedValue[] block, Dictionary<string, Pick<Formula>> cells, List<CellKey> sparse)
    {
        CellKey[] tables = [.. block.Select(one => one.Key).Where(key => key.Only is not null)];
        sparse.AddRange(tables);
        foreach ((string cell, Pick<Formula> pick) in tables.Length > 0 ? cells.ToArray() : [])
        {
            if (tables.Any(key => key.Matches(pick.Labels)))
            {
                cells.Remove(cell);
            }
        }

        if (sparse.Exists(key => key.LabelCount == 0))
        {
            IEnumerable<string[]> picked = cells.Values.Select(pick => pick.Labels);
            IEnumerable<string[]> listed = tables.SelectMany(key => key.Cells());
            block = OnlyWherePresent(block, [.. picked, .. listed]);
        }

        foreach ((string cell, Pick<Formula> pick) in _picker.Pick(block))
        {
            if (!IsOverruled(pick, tables))
            {
                cells[cell] = pick;
            }
        }
    }

    private static KeyedValue[] OnlyWherePresent(KeyedValue[] block, string[][] present)
    {
        int[] axes = [.. Enumerable.Range(0, block[0].Key.Axes.Length)];
        var rows = new Presence(axes, new PresentCells(present));
        return Array.ConvertAll(block, one => IsForPresent(one) ? (one.Key with { Only = rows }, one.Value) : one);
    }

    private static bool IsWholeTable(KeyedValue entry) => entry.Key is { Only: not null, LabelCount: 0 };

    private static bool IsForPresent(KeyedValue entry) =>
        entry.Key.FreePlaces.Length > 0 && entry.Value.Syntax is not TableSyntax;

    // A table's key with more labels wins even where it has no row.
    private static bool IsOverruled(Pick<Formula> pick, CellKey[] tables) =>
        tables.Any(key => key.LabelCount > pick.Key.LabelCount && key.Matches(pick.Labels));

    private static void RequireAll(Shape shape, Dictionary<string, Pick<Formula>> cells, List<CellKey> sparse, ScalarNode first)
    {
        var all = CellKey.OfAll(shape, first);
        bool mayLack = cells.Count < shape.CellCount && !sparse.Exists(key => key.LabelCount == 0);
        if (mayLack && all.Cells().FirstOrDefault(IsMissing) is { } missing)
        {
            throw new RefusalException(first.Place, Findings.CellWithoutValue(shape.CellAt(missing), $"{shape}"));
        }

        bool IsMissing(string[] cell)
        {
            bool isListed = cells.ContainsKey(shape.CellAt(cell));
            return !isListed && !sparse.Exists(key => key.Matches(cell));
        }
    }

    private CellKey WithRows(CellKey key, Formula value)
    {
        if (value.Syntax is not TableSyntax { Fill: 0 } table || key.FreePlaces.Length == 0)
        {
            return key;
        }

        string[][] rows = shapes.Tables.RowsIn(table, value.PlaceOf(table), key.FreeAxes);
        return key with { Only = new Presence(key.FreePlaces, new PresentCells(rows)) };
    }
}
