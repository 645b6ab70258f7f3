namespace ZikaCluster.Models.Strata;

/// <summary>A way to split a model, such as by age, with its labels in the order written.</summary>
internal sealed class Stratum(string name, string[] labels)
{
    private readonly HashSet<string> _labels = [.. labels];

    public string Name => name;

    public string[] Labels => labels;

    /// <summary>The heading under which a table gave the labels, if one did.</summary>
    public string? Column { get; init; }

    /// <summary>Sums go in this order, so that the order of labels changes no bit of a result.</summary>
    public string[] Sorted { get; } = [.. labels.Order(StringComparer.Ordinal)];

    public bool Has(string label) => _labels.Contains(label);

    /// <summary>Null after the last.</summary>
    public string? After(string label) => labels.ElementAtOrDefault(Array.IndexOf(labels, label) + 1);
}

/// <summary>
/// An index, as files and messages call it: a name that runs over a stratum's labels. With no alias, it is the stratum's own.
/// </summary>
internal sealed record Axis(string Name, Stratum Stratum)
{
    public override string ToString() => Name == Stratum.Name ? Name : $"{Name} in {Stratum.Name}";
}

/// <summary>A name with its indices. With none it has one cell.</summary>
internal sealed record Shape(string Name, Axis[] Axes)
{
    public double CellCount => Axes.Aggregate(1.0, (count, axis) => count * axis.Stratum.Labels.Length);

    /// <summary>As results spell it.</summary>
    public string CellAt(string[] labels) => Axes.Length == 0 ? Name : $"{Name}[{string.Join(',', labels)}]";

    public override string ToString() => Axes.Length == 0 ? Name : $"{Name}[{string.Join(", ", Axes.AsEnumerable())}]";
}

/// <summary>The label at which an index stands, and through <c>Outer</c> those of all the others in scope.</summary>
internal sealed record Position(Axis Axis, string Label, Position? Outer, bool IsSummed = false)
{
    public static Position? Of(Axis[] axes, string[] labels, Position? outer = null)
    {
        for (int axis = 0; axis < axes.Length; axis++)
        {
            outer = new Position(axes[axis], labels[axis], outer);
        }

        return outer;
    }

    public Position? Find(string index) => Axis.Name == index ? this : Outer?.Find(index);

    public Position? SumOver(Stratum stratum) => IsSummed && Axis.Stratum == stratum ? this : Outer?.SumOver(stratum);
}
