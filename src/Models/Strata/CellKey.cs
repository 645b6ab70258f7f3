namespace ZikaCluster.Models.Strata;

/// <summary>
/// A key read against a shape. On each axis it has a label, or an index that runs over them all. A bare key has the shape's own
/// indices.
/// </summary>
internal sealed record CellKey(ScalarNode Written, Shape Shape, Axis[] Axes, string?[] Labels, bool IsBare)
{
    /// <summary>Null if it picks every cell that it matches.</summary>
    public Presence? Only { get; init; }

    public int LabelCount => Axes.Length - FreePlaces.Length;

    public int[] FreePlaces { get; } = [.. Enumerable.Range(0, Axes.Length).Where(axis => Labels[axis] is null)];

    public Axis[] FreeAxes { get; } = [.. Axes.Where((_, axis) => Labels[axis] is null)];

    public double CellCount => Starts().Sum(CountFrom);

    public static CellKey OfAll(Shape shape, ScalarNode written) =>
        new(written, shape, shape.Axes, new string?[shape.Axes.Length], IsBare: true);

    /// <summary>True if a cell has each label that is given.</summary>
    public static bool Agree(string?[] labels, string[] cell)
    {
        for (int axis = 0; axis < labels.Length; axis++)
        {
            if (labels[axis] is { } label && label != cell[axis])
            {
                return false;
            }
        }

        return true;
    }

    public bool Matches(string[] cell) => Agree(Labels, cell);

    /// <summary>The labels of each cell that it picks. The last index varies fastest.</summary>
    public IEnumerable<string[]> Cells() => Starts().SelectMany(CellsFrom);

    /// <summary>A formula under this key sees the shape's indices, and the key's own names for them.</summary>
    public Position? PositionAt(string[] cell, Position? outer = null) =>
        Position.Of(Axes, cell, Axes == Shape.Axes ? outer : Position.Of(Shape.Axes, cell, outer));

    public ScalarNode NameOf(string[] cell) => Written with { Text = Shape.CellAt(cell), IsVerbatim = false };

    // Its own labels, joined with those of each row that agrees with them.
    private IEnumerable<string?[]> Starts()
    {
        if (Only is not var (places, present))
        {
            yield return Labels;
            yield break;
        }

        foreach (string[] row in present.Matching(Array.ConvertAll(places, place => Labels[place])))
        {
            string?[] labels = [.. Labels];
            bool agrees = true;
            for (int i = 0; i < places.Length; i++)
            {
                agrees &= (labels[places[i]] ??= row[i]) == row[i];
            }

            if (agrees)
            {
                yield return labels;
            }
        }
    }

    private double CountFrom(string?[] labels)
    {
        double count = 1;
        for (int axis = 0; axis < labels.Length; axis++)
        {
            count *= labels[axis] is null ? Axes[axis].Stratum.Labels.Length : 1;
        }

        return count;
    }

    private IEnumerable<string[]> CellsFrom(string?[] labels)
    {
        int free = Array.IndexOf(labels, null);
        return free < 0 ? [(string[])labels!] : Axes[free].Stratum.Labels.SelectMany(CellsWith);

        IEnumerable<string[]> CellsWith(string label)
        {
            string?[] filled = [.. labels];
            filled[free] = label;
            return CellsFrom(filled);
        }
    }
}
