namespace ZikaCluster.Models.Strata;

/// <summary>One cell, with the key that gives it its value and that key's entry.</summary>
internal sealed record Pick<T>(string[] Labels, CellKey Key, T Entry)
{
    public ScalarNode Name => Key.NameOf(Labels);

    public FormulaScope Scope(Position? outer = null) => new(Key.PositionAt(Labels, outer), Key.FreeAxes);
}

/// <summary>Decides which key of a block each cell goes by: the one with more labels.</summary>
internal sealed class CellPicker(FormulaWriter writer)
{
    /// <summary>By the cell's name, in the order in which cells were first picked.</summary>
    public OrderedDictionary<string, Pick<T>> Pick<T>(IEnumerable<(CellKey Key, T Entry)> block)
    {
        OrderedDictionary<string, Pick<T>> picks = [];
        Dictionary<string, CellKey> ties = [];
        foreach ((CellKey key, T entry) in block.OrderBy(one => one.Key.LabelCount))
        {
            if (key.CellCount > Limits.CellsOfOneName)
            {
                Finding tooMany = Findings.TooManyCells($"cells of {key.Shape.Name}", Limits.CellsOfOneName);
                throw new RefusalException(key.Written.Place, tooMany);
            }

            writer.Spend(key.CellCount, key.Written.Place);
            foreach (string[] labels in key.Cells())
            {
                string cell = key.Shape.CellAt(labels);
                ties.Remove(cell);
                if (picks.TryGetValue(cell, out Pick<T>? earlier) && earlier.Key.LabelCount == key.LabelCount)
                {
                    ties[cell] = earlier.Key;
                }

                picks[cell] = new Pick<T>(labels, key, entry);
            }
        }

        // A tie is no fault where a key with more labels has settled it.
        if (ties.FirstOrDefault() is { Key: { } tied, Value: var other })
        {
            throw new RefusalException(picks[tied].Key.Written.Place, Findings.KeysTie(tied, other.Written.Text));
        }

        return picks;
    }
}
