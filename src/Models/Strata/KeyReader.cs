using System.Text.RegularExpressions;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Strata;

/// <summary>Reads keys of the form <c>name[index, label]</c>.</summary>
internal sealed partial class KeyReader(IReadOnlyDictionary<string, Stratum> strata)
{
    public static string NameIn(ScalarNode key) => Names.WithoutLabels(key.Text);

    public static Subscript[] SubscriptsIn(ScalarNode key)
    {
        if (!key.Text.Contains('['))
        {
            return [];
        }

        Match match = Subscripted().Match(key.Text);
        return match.Success
            ? [.. match.Groups[1].Captures.Select(part => new Subscript(part.Index, part.Value.TrimEnd()))]
            : throw new RefusalException(key.Place, Findings.BadCellKey(key.Text));
    }

    public Axis AxisOver(string alias, string stratum, Place place)
    {
        if (!strata.TryGetValue(stratum, out Stratum? found))
        {
            throw new RefusalException(place, Findings.UnknownStratum(stratum, strata.Keys));
        }

        bool isLabel = strata.Values.Any(other => other.Has(alias));
        return isLabel ? throw new RefusalException(place, Findings.LabelLikeIndex(alias)) : new Axis(alias, found);
    }

    /// <summary>The shape that the keys of one name give it: that of the one with most indices.</summary>
    public Shape ShapeOf(IEnumerable<ScalarNode> keys)
    {
        ScalarNode key = keys.MaxBy(one => SubscriptsIn(one).Sum(subscript => IsLabel(subscript.Text) ? 1 : 2))!;
        Subscript[] subscripts = SubscriptsIn(key);
        Axis[] axes = [.. subscripts.Select(subscript => AxisIn(subscript, key) ?? AxisWithLabel(subscript, key))];
        RequireDistinct(axes, key);
        return new Shape(NameIn(key), axes);
    }

    /// <summary>An index that is in scope, as in a shaped intervention, picks its label.</summary>
    public CellKey Read(ScalarNode key, Shape shape, Position? scope = null)
    {
        Subscript[] subscripts = SubscriptsIn(key);
        if (subscripts.Length == 0)
        {
            string?[] inScope = [.. shape.Axes.Select(axis => LabelInScope(axis, scope))];
            return new CellKey(key, shape, shape.Axes, inScope, IsBare: true);
        }

        RequireCount(shape, subscripts.Length, key.Place);
        Axis[] axes = [.. shape.Axes];
        string?[] labels = new string?[axes.Length];
        foreach ((int at, Subscript subscript) in subscripts.Index())
        {
            Stratum stratum = axes[at].Stratum;
            Place place = key.PlaceAt(subscript.Offset);
            Axis? axis = stratum.Has(subscript.Text) ? null : scope?.Find(subscript.Text)?.Axis;
            axis ??= Array.Find(shape.Axes, own => own.Name == subscript.Text) ?? AxisIn(subscript, key);
            if (axis is null)
            {
                labels[at] = RequireLabel(stratum, subscript.Text, place);
                continue;
            }

            RequireStratum(axis, shape, at, place);
            axes[at] = axis;
            labels[at] = LabelInScope(axis, scope);
        }

        var read = new CellKey(key, shape, axes, labels, IsBare: false);
        RequireDistinct(read.FreeAxes, key);
        return read;
    }

    public static void RequireCount(Shape shape, int subscripts, Place place)
    {
        if (subscripts != shape.Axes.Length)
        {
            Finding wrongCount = Findings.WrongSubscriptCount($"{shape}", subscripts, shape.Axes.Length);
            throw new RefusalException(place, shape.Axes.Length == 0 ? Findings.HasNoCells(shape.Name) : wrongCount);
        }
    }

    public static void RequireStratum(Axis given, Shape shape, int at, Place place)
    {
        Stratum wanted = shape.Axes[at].Stratum;
        if (given.Stratum != wanted)
        {
            throw new RefusalException(
                place, Findings.IndexOfOtherStratum(given.Name, given.Stratum.Name, $"{shape}", wanted.Name)
            );
        }
    }

    public static string RequireLabel(Stratum stratum, string label, Place place) =>
        stratum.Has(label)
            ? label
            : throw new RefusalException(place, Findings.UnknownLabel(label, stratum.Name, stratum.Labels));

    private static string? LabelInScope(Axis axis, Position? scope) =>
        scope?.Find(axis.Name) is { } position && position.Axis.Stratum == axis.Stratum
            ? position.Label
            : null;

    private static void RequireDistinct(Axis[] axes, ScalarNode key)
    {
        if (axes.CountBy(axis => axis.Name).FirstOrDefault(named => named.Value > 1).Key is { } repeated)
        {
            throw new RefusalException(key.Place, Findings.IndexRepeated(repeated));
        }
    }

    [GeneratedRegex(@"^[^\[\]]+\[\s*([^,\[\]]*)(?:,\s*(?<1>[^,\[\]]*))*\]$")]
    private static partial Regex Subscripted();

    [GeneratedRegex(@"^([\p{L}_][\w₀-₉]*)\s+in\s+(\S+)$")]
    private static partial Regex Aliased();

    private bool IsLabel(string text) => strata.Values.Any(stratum => stratum.Has(text));

    // Null unless it names an index.
    private Axis? AxisIn(Subscript subscript, ScalarNode key)
    {
        if (strata.TryGetValue(subscript.Text, out Stratum? stratum))
        {
            return new Axis(stratum.Name, stratum);
        }

        Match match = Aliased().Match(subscript.Text);
        bool isAliased = match.Success && !IsLabel(subscript.Text);
        return isAliased
            ? AxisOver(match.Groups[1].Value, match.Groups[2].Value, key.PlaceAt(subscript.Offset))
            : null;
    }

    private Axis AxisWithLabel(Subscript subscript, ScalarNode key)
    {
        IEnumerable<string> known = strata.Keys.Concat(strata.Values.SelectMany(stratum => stratum.Labels));
        return strata.Values.Where(stratum => stratum.Has(subscript.Text)).ToArray() is [var only]
            ? new Axis(only.Name, only)
            : throw new RefusalException(key.PlaceAt(subscript.Offset), Findings.LabelOfNoOneStratum(subscript.Text, known));
    }
}
