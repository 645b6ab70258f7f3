namespace ZikaCluster.Models.Strata;

/// <summary>
/// A key read against a shape. On each axis it has a label, or an index that runs over them all. A bare key has the shape's own
/// indices.
/// </summary>
internal sealed record CellKey(ScalarNode Written, Shape Shape, Axis[] Axes, string?[] Labels, bool IsBare)
{
    public int LabelCount => Labels.Count(label => label is not null);

    public Axis[] FreeAxes => [.. Axes.Where((_, axis) => Labels[axis] is null)];

    public double CellCount => (Shape with { Axes = FreeAxes }).CellCount;

    /// <summary>The labels of each cell that it picks. The last index varies fastest.</summary>
    public IEnumerable<string[]> Cells()
    {
        IEnumerable<string[]> cells = [[]];
        foreach ((Axis axis, string? label) in Axes.Zip(Labels))
        {
            string[] choices = label is null ? axis.Stratum.Labels : [label];
            cells = cells.SelectMany(_ => choices, (string[] start, string next) => (string[])[.. start, next]);
        }

        return cells;
    }

    /// <summary>A formula under this key sees the shape's indices, and the key's own names for them.</summary>
    public Position? PositionAt(string[] cell, Position? outer = null) =>
        Position.Of(Axes, cell, Position.Of(Shape.Axes, cell, outer));

    public ScalarNode NameOf(string[] cell) => Written with { Text = Shape.CellAt(cell), IsVerbatim = false };
}
