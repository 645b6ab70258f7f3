namespace ZikaCluster.Models.Expressions;

/// <summary>An expression as written, before its names mean anything. The offset is into its text.</summary>
internal abstract record Syntax(int Offset, int Depth)
{
    public virtual IReadOnlyList<Syntax> Parts => [];

    /// <summary>The value, if this is arithmetic on numbers alone.</summary>
    public double? AsNumber()
    {
        if (this is not OperatorSyntax operation)
        {
            return (this as NumberSyntax)?.Value;
        }

        double? first = Parts[0].AsNumber();
        double? second = Parts.Count > 1 ? Parts[1].AsNumber() : 0;
        return first is null || second is null ? null : operation.Operator.Apply(first.Value, second.Value);
    }

    /// <summary>This and all that stands in it.</summary>
    public List<Syntax> Walk()
    {
        List<Syntax> all = [this];
        foreach (Syntax part in Parts)
        {
            all.AddRange(part.Walk());
        }

        return all;
    }

    protected static int DepthOver(Syntax[] parts)
    {
        int deepest = 0;
        foreach (Syntax part in parts)
        {
            deepest = Math.Max(deepest, part.Depth);
        }

        return 1 + deepest;
    }
}

internal sealed record NumberSyntax(int Offset, double Value) : Syntax(Offset, 1);

/// <summary>A date, which stands for its day of the run.</summary>
internal sealed record DateSyntax(int Offset, DateOnly Date) : Syntax(Offset, 1);

internal sealed record NameSyntax(int Offset, string Name) : Syntax(Offset, 1);

internal sealed record OperatorSyntax(int Offset, Operator Operator, Syntax[] Operands) : Syntax(Offset, DepthOver(Operands))
{
    public override IReadOnlyList<Syntax> Parts => Operands;
}

internal sealed record CallSyntax(int Offset, string Function, Syntax[] Arguments) : Syntax(Offset, DepthOver(Arguments))
{
    public override IReadOnlyList<Syntax> Parts => Arguments;

    public bool IsFlowTotal => Function is "incidence" or "cumulative";
}

/// <summary>An argument of the form <c>name=value</c>.</summary>
internal sealed record NamedSyntax(int Offset, string Name, Syntax Value) : Syntax(Offset, Value.Depth)
{
    public override IReadOnlyList<Syntax> Parts => [Value];
}

/// <summary><c>series(path, column)</c>, whose arguments are text. The column may be empty.</summary>
internal sealed record SeriesSyntax(int Offset, string Path, string Column) : Syntax(Offset, 1);

/// <summary>An index or a label, as it stands between square brackets.</summary>
internal sealed record Subscript(int Offset, string Text);

/// <summary><c>name[subscripts]</c>. This and the next two are gone once a model's cells have been written out.</summary>
internal sealed record CellSyntax(int Offset, string Name, Subscript[] Subscripts) : Syntax(Offset, 1);

/// <summary><c>sum(alias in stratum, term)</c>.</summary>
internal sealed record SumSyntax(int Offset, string Alias, Subscript Stratum, Syntax Term) : Syntax(Offset, 1 + Term.Depth)
{
    public override IReadOnlyList<Syntax> Parts => [Term];
}

/// <summary><c>table(path, column, fill)</c>. With no fill, every cell must have a row.</summary>
internal sealed record TableSyntax(int Offset, string Path, string Column, double? Fill) : Syntax(Offset, 1);

/// <summary>A parsed expression with the text that it came from.</summary>
internal sealed record Formula(ScalarNode Source, Syntax Syntax)
{
    public string Text => Source.Text;

    public Place Place => Source.Place;

    /// <summary>Stands in for an expression whose error is already reported, so that its name is still defined.</summary>
    public static Formula Broken(Node where) => Of(double.NaN, where.Place);

    public static Formula Of(double value, Place place) =>
        new(new ScalarNode(place, Wording.Exact(value), IsVerbatim: false), new NumberSyntax(0, value));

    public Place PlaceOf(Syntax part) => Source.PlaceAt(part.Offset);
}

/// <summary>A line of the form <c>name: expression</c>.</summary>
internal sealed record Assignment(ScalarNode Key, Formula Formula)
{
    public string Name => Key.Text;
}
