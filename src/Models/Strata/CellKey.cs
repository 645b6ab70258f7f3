namespace ZikaCluster.Models.Strata;

/// <summary>The only labels that some of a key's axes may have together: one row for each cell that is not absent.</summary>
internal sealed record Presence(int[] Axes, IReadOnlyCollection<string[]> Rows);

/// <summary>
/// A key read against a shape. On each axis it has a label, or an index that runs over them all. A bare key has the shape's own
/// indices.
/// </summary>
internal sealed record CellKey(ScalarNode Written, Shape Shape, Axis[] Axes, string?[] Labels, bool IsBare)
{
    /// <summary>Null if it picks every cell that it matches.</summary>
    public Presence? Only { get; init; }

    public int LabelCount => Labels.Count(label => label is not null);

    public int[] FreePlaces => [.. Enumerable.Range(0, Axes.Length).Where(axis => Labels[axis] is null)];

    public Axis[] FreeAxes => Array.ConvertAll(FreePlaces, axis => Axes[axis]);

    public double CellCount => Starts().Sum(CountFrom);

    private double CountFrom(string?[] labels)
    {
        return Choices(labels).Aggregate(1.0, (count, choices) => count * choices.Length);
    }

    public bool Matches(string[] cell)
    {
        return Labels.Zip(cell).All(pair => pair.First is null || pair.First == pair.Second);
    }

    /// <summary>The labels of each cell that it picks. The last index varies fastest.</summary>
    public IEnumerable<string[]> Cells() => Starts().SelectMany(CellsFrom);

    /// <summary>A formula under this key sees the shape's indices, and the key's own names for them.</summary>
    public Position? PositionAt(string[] cell, Position? outer = null) =>
        Position.Of(Axes, cell, Position.Of(Shape.Axes, cell, outer));

    public ScalarNode NameOf(string[] cell) => Written with { Text = Shape.CellAt(cell), IsVerbatim = false };

    // Its own labels, joined with those of each row that agrees with them.
    private IEnumerable<string?[]> Starts()
    {
        foreach (string[] row in Only?.Rows ?? [[]])
        {
            string?[] labels = [.. Labels];
            bool agrees = true;
            foreach ((int axis, string label) in (Only?.Axes ?? []).Zip(row))
            {
                agrees &= (labels[axis] ??= label) == label;
            }

            if (agrees)
            {
                yield return labels;
            }
        }
    }

    private IEnumerable<string[]> Choices(string?[] labels) =>
        Axes.Zip(labels, (axis, label) => label is null ? axis.Stratum.Labels : [label]);

    private IEnumerable<string[]> CellsFrom(string?[] labels)
    {
        IEnumerable<string[]> cells = [[]];
        foreach (string[] choices in Choices(labels))
        {
            cells = cells.SelectMany(_ => choices, (string[] start, string next) => (string[])[.. start, next]);
        }

        return cells;
    }
}
