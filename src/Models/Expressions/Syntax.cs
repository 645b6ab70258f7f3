namespace ZikaCluster.Models.Expressions;

/// <summary>An expression as written, before its names mean anything. The offset is into its text.</summary>
internal abstract record Syntax(int Offset, int Depth)
{
    /// <summary>The value, if this is arithmetic on numbers alone.</summary>
    public double? AsNumber() =>
        this switch
        {
            NumberSyntax number => number.Value,
            OperatorSyntax { Operands: [var a] } unary when a.AsNumber() is { } x => unary.Operator.Apply(x),
            OperatorSyntax { Operands: [var a, var b] } binary when a.AsNumber() is { } x && b.AsNumber() is { } y =>
                binary.Operator.Apply(x, y),
            _ => null,
        };

    /// <summary>Every name that stands in it.</summary>
    public IEnumerable<string> Names() =>
        this switch
        {
            NameSyntax name => [name.Name],
            OperatorSyntax operation => operation.Operands.SelectMany(operand => operand.Names()),
            CallSyntax call => call.Arguments.SelectMany(argument => argument.Names()),
            _ => [],
        };

    protected static int DepthOver(Syntax[] parts) => 1 + (parts.Length == 0 ? 0 : parts.Max(part => part.Depth));
}

internal sealed record NumberSyntax(int Offset, double Value) : Syntax(Offset, 1);

/// <summary>A date, which stands for its day of the run.</summary>
internal sealed record DateSyntax(int Offset, DateOnly Date) : Syntax(Offset, 1);

internal sealed record NameSyntax(int Offset, string Name) : Syntax(Offset, 1);

internal sealed record OperatorSyntax(int Offset, Operator Operator, Syntax[] Operands) : Syntax(Offset, DepthOver(Operands));

internal sealed record CallSyntax(int Offset, string Function, Syntax[] Arguments) : Syntax(Offset, DepthOver(Arguments));

/// <summary><c>series(path, column)</c>, whose arguments are text. The column may be empty.</summary>
internal sealed record SeriesSyntax(int Offset, string Path, string Column) : Syntax(Offset, 1);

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
