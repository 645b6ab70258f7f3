using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Strata;

/// <summary>Writes out the cells of parameters and compartments, each with the value of the last block that picks it.</summary>
internal sealed class ValueWriter(Shapes shapes, FormulaWriter writer, SharedDraws draws)
{
    private readonly CellPicker _picker = new(writer);
    private readonly Dictionary<CellKey, Formula> _shared = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The first block is the model's own. A table with a fill of 0 leaves cells absent, and they stay so until another table,
    /// or a key for that very cell, gives them a value.
    /// </summary>
    public Pick<Formula>[] Choose(Shape shape, IEnumerable<Assignment[]> blocks, bool mayBeSparse)
    {
        OrderedDictionary<string, Pick<Formula>> cells = [];
        HashSet<string> absent = [];
        foreach (Assignment[] block in blocks)
        {
            IEnumerable<(CellKey, Formula)> keys = block.Select(one => (shapes.Keys.Read(one.Key, shape), one.Formula));
            foreach ((string cell, Pick<Formula> pick) in _picker.Pick(keys))
            {
                bool isSparse = mayBeSparse && pick.Entry.Syntax is TableSyntax { Fill: 0 };
                if (isSparse && FormulaWriter.IsAbsent(writer.Write(pick.Entry, pick.Cell())))
                {
                    absent.Add(cell);
                }
                else if (pick.Entry.Syntax is TableSyntax || pick.Key.FreeAxes.Length == 0)
                {
                    absent.Remove(cell);
                }

                cells[cell] = pick;
            }

            RequireAll(shape, cells, block);
        }

        Pick<Formula>[] present = [.. cells.Where(cell => !absent.Contains(cell.Key)).Select(cell => cell.Value)];
        if (absent.Count > 0)
        {
            writer.MakeSparse(shape.Name, present.Select(pick => pick.Name.Text));
        }

        return present;
    }

    /// <summary>The label is that of a draw that the cells share, and the range is theirs.</summary>
    public Formula Write(Pick<Formula> pick, string label, (double Min, double Max) range)
    {
        CellKey key = pick.Key;
        if (!_shared.TryGetValue(key, out Formula? formula))
        {
            bool isForMany = key.IsBare && key.Shape.Axes.Length > 0;
            formula = _shared[key] = isForMany ? draws.Share(pick.Entry, label, range, key.Shape) : pick.Entry;
        }

        return writer.Write(formula, pick.Cell());
    }

    private static void RequireAll(Shape shape, OrderedDictionary<string, Pick<Formula>> cells, Assignment[] block)
    {
        var all = new CellKey(block[0].Key, shape, shape.Axes, new string?[shape.Axes.Length], IsBare: true);
        if (cells.Count < all.CellCount)
        {
            string missing = all.Cells().Select(shape.CellAt).First(cell => !cells.ContainsKey(cell));
            throw new RefusalException(block[0].Key.Place, Findings.CellWithoutValue(missing, $"{shape}"));
        }
    }
}
