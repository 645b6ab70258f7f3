namespace ZikaCluster.Models.Strata;

/// <summary>The cells of one name that are not absent, as rows of labels.</summary>
internal sealed class PresentCells(IReadOnlyCollection<string[]> rows)
{
    private readonly Dictionary<int, ILookup<string, string[]>> _byLabel = [];

    /// <summary>The rows that have each label that is given, at a cost that does not grow with the other rows.</summary>
    public IEnumerable<string[]> Matching(string?[] labels)
    {
        int axis = Array.FindIndex(labels, label => label is not null);
        if (axis < 0)
        {
            return rows;
        }

        if (!_byLabel.TryGetValue(axis, out ILookup<string, string[]>? index))
        {
            _byLabel[axis] = index = rows.ToLookup(row => row[axis]);
        }

        return index[labels[axis]!].Where(row => CellKey.Agree(labels, row));
    }
}

/// <summary>The only labels that some of a key's axes may have together.</summary>
internal sealed record Presence(int[] Axes, PresentCells Cells);
