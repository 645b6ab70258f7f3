using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Strata;

/// <summary>Knows which cells of parameters and flows are absent, so that keys and sums meet only those that are not.</summary>
internal sealed class Absences(Shapes shapes)
{
    private readonly Dictionary<string, (HashSet<string> Names, PresentCells Cells)> _values = [];
    private readonly Dictionary<string, (HashSet<string> Names, PresentCells Cells)> _flows = [];

    /// <summary>From now on the name has only these cells.</summary>
    public void KeepOnly(Shape shape, bool isFlow, IReadOnlyCollection<string[]> cells)
    {
        var known = isFlow ? _flows : _values;
        known[shape.Name] = ([.. cells.Select(shape.CellAt)], new PresentCells(cells));
    }

    public bool IsAbsent(string name, string cell, bool isFlow = false) =>
        (isFlow ? _flows : _values).TryGetValue(name, out var present) && !present.Names.Contains(cell);

    /// <summary>A parameter's key, without its absent cells.</summary>
    public CellKey WherePresent(CellKey key)
    {
        int[] axes = [.. Enumerable.Range(0, key.Axes.Length)];
        return _values.TryGetValue(key.Shape.Name, out var present)
            ? key with { Only = new(axes, present.Cells) }
            : key;
    }

    /// <summary>A flow's key, without the cells in which a factor of its rate is absent.</summary>
    public CellKey WherePresent(CellKey key, Syntax rate)
    {
        foreach ((Shape shape, string[] subscripts, PresentCells cells) in SparseFactors(rate, entersSums: false))
        {
            int[] places = Array.ConvertAll(subscripts, index => Array.FindIndex(key.Axes, axis => axis.Name == index));
            IEnumerable<Stratum?> strata = places.Select(place => key.Axes.ElementAtOrDefault(place)?.Stratum);
            if (strata.SequenceEqual(shape.Axes.Select(axis => axis.Stratum)))
            {
                return key with { Only = new Presence(places, cells) };
            }
        }

        return key;
    }

    /// <summary>The labels that a sum must visit, in the order of <see cref="Stratum.Sorted"/>.</summary>
    public string[] LabelsToSum(Axis summed, Syntax term, Position? scope)
    {
        // An index of a sum within this one hides any outer index of its name.
        IEnumerable<SumSyntax> innerSums = term.Walk().OfType<SumSyntax>();
        string[] hidden = [summed.Name, .. innerSums.Select(inner => inner.Alias)];
        foreach ((Shape shape, string[] subscripts, PresentCells cells) in SparseFactors(term, entersSums: true))
        {
            int place = Array.IndexOf(subscripts, summed.Name);
            if (place >= 0 && shape.Axes[place].Stratum == summed.Stratum)
            {
                string?[] known = Array.ConvertAll(subscripts, LabelOf);
                IEnumerable<string> labels = cells.Matching(known).Select(row => row[place]);
                return [.. labels.Distinct().Order(StringComparer.Ordinal)];
            }
        }

        return summed.Stratum.Sorted;

        string? LabelOf(string index) => hidden.Contains(index) ? null : scope?.Find(index)?.Label;
    }

    /// <summary>The names with absent cells of which an expression is a multiple.</summary>
    private List<Factor> SparseFactors(Syntax product, bool entersSums)
    {
        List<Factor> found = [];
        Collect(product, isFlow: false);
        return found;

        void Collect(Syntax part, bool isFlow)
        {
            switch (part)
            {
                case OperatorSyntax { Operator: Operator.Multiply }:
                    Collect(part.Parts[0], isFlow: false);
                    Collect(part.Parts[1], isFlow: false);
                    break;
                case OperatorSyntax { Operator: Operator.Divide }:
                case SumSyntax when entersSums:
                    Collect(part.Parts[0], isFlow: false);
                    break;
                case CallSyntax { IsFlowTotal: true, Arguments: [var flow] }:
                    Collect(flow, isFlow: true);
                    break;
                case NameSyntax bare:
                    Add(bare.Name, isFlow, subscripts: null);
                    break;
                case CellSyntax cell:
                    Add(cell.Name, isFlow, Array.ConvertAll(cell.Subscripts, subscript => subscript.Text));
                    break;
            }
        }

        void Add(string name, bool isFlow, string[]? subscripts)
        {
            if ((isFlow ? _flows : _values).TryGetValue(name, out var present))
            {
                Shape shape = isFlow ? shapes.OfFlow(name) : shapes.OfValue(name);
                subscripts ??= Array.ConvertAll(shape.Axes, axis => axis.Name);
                if (subscripts.Length == shape.Axes.Length)
                {
                    found.Add(new Factor(shape, subscripts, present.Cells));
                }
            }
        }
    }

    private sealed record Factor(Shape Shape, string[] Subscripts, PresentCells Cells);
}
