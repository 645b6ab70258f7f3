using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Strata;

/// <summary>
/// Where a formula stands: the indices in scope, those by which a table finds its row, a function's arguments, and the
/// measures that a decision's goal may name.
/// </summary>
internal sealed record Cell(
    Position? Position = null,
    Axis[]? TableAxes = null,
    string[]? Arguments = null,
    IReadOnlyDictionary<string, Shape>? Measures = null
);

/// <summary>The name of a draw that cells share. It is no shaped name, even if it is spelt like one.</summary>
internal sealed record SharedSyntax(int Offset, string Name) : Syntax(Offset, 1);

/// <summary>
/// Writes a formula as it is in one cell: every name becomes a cell's, sums are spelt out and tables are looked up.
/// </summary>
internal sealed class FormulaWriter(Shapes shapes)
{
    // It stands for a cell that has no row. A product with it is absent too, and a sum leaves it out.
    private static readonly NumberSyntax Absent = new(0, 0);

    private int _steps;

    public Absences Absences { get; } = new(shapes);

    public static bool IsAbsent(Formula formula) => ReferenceEquals(formula.Syntax, Absent);

    public Formula Write(Formula formula, Cell cell) => formula with { Syntax = Write(formula.Syntax, formula, cell) };

    /// <summary>Counts work, so that a model of too many cells is refused soon.</summary>
    public void Spend(double steps, Place place)
    {
        Interruption.Check();
        _steps += (int)Math.Min(steps, Limits.Cells + 1);
        if (_steps > Limits.Cells)
        {
            throw new RefusalException(place, Findings.TooManyCells("cells and terms", Limits.Cells));
        }
    }

    /// <summary>The labels of the one cell that a name means. With no subscripts, its indices are matched by name.</summary>
    public static string[] LabelsOf(Shape shape, Subscript[] subscripts, Position? scope, ScalarNode source, int offset)
    {
        if (subscripts.Length > 0)
        {
            KeyReader.RequireCount(shape, subscripts.Length, source.PlaceAt(offset));
        }

        string[] labels = new string[shape.Axes.Length];
        for (int at = 0; at < labels.Length; at++)
        {
            labels[at] = subscripts.Length == 0
                ? LabelOfBare(shape, shape.Axes[at], scope, source.PlaceAt(offset))
                : LabelOf(shape, at, subscripts[at].Text, scope, source.PlaceAt(subscripts[at].Offset));
        }

        return labels;
    }

    private static string LabelOfBare(Shape shape, Axis axis, Position? scope, Place place)
    {
        if (scope?.SumOver(axis.Stratum) is { } summed)
        {
            throw new RefusalException(place, Findings.BareNameInSum(shape.Name, $"{shape}", summed.Axis.Name));
        }

        return scope?.Find(axis.Name) is { } position && position.Axis.Stratum == axis.Stratum
            ? position.Label
            : throw new RefusalException(place, Findings.IndexLeftOver($"{shape}", axis.Name, axis.Stratum.Name));
    }

    private static string LabelOf(Shape shape, int at, string subscript, Position? scope, Place place)
    {
        if (scope?.Find(subscript) is { } position)
        {
            KeyReader.RequireStratum(position.Axis, shape, at, place);
            return position.Label;
        }

        Axis axis = shape.Axes[at];
        if (subscript == axis.Name || subscript == axis.Stratum.Name)
        {
            throw new RefusalException(place, Findings.IndexLeftOver($"{shape}", subscript, axis.Stratum.Name));
        }

        bool isNext = subscript.StartsWith("next(", StringComparison.Ordinal) && !axis.Stratum.Has(subscript);
        return isNext
            ? throw new RefusalException(place, Findings.MisplacedNext())
            : KeyReader.RequireLabel(axis.Stratum, subscript, place);
    }

    // A balanced tree stays shallow however many terms there are.
    private static Syntax Added(ReadOnlySpan<Syntax> terms, int offset)
    {
        int half = terms.Length / 2;
        return half == 0
            ? terms[0]
            : new OperatorSyntax(offset, Operator.Add, [Added(terms[..half], offset), Added(terms[half..], offset)]);
    }

    private static bool IsFlowTotal(Syntax syntax) => syntax is CallSyntax { Function: "incidence" or "cumulative" };

    private Syntax Write(Syntax syntax, Formula formula, Cell cell) =>
        syntax switch
        {
            NameSyntax name when cell.Arguments?.Contains(name.Name) == true => name,
            NameSyntax or CellSyntax => WriteName(syntax, formula, cell, isFlow: false),
            SharedSyntax shared => new NameSyntax(shared.Offset, shared.Name),
            SumSyntax sum => WriteSum(sum, formula, cell),
            TableSyntax table => WriteTable(table, formula, cell),
            OperatorSyntax operation => WriteOperation(operation, formula, cell),
            CallSyntax call when IsFlowTotal(call) => WriteFlowTotal(call, formula, cell),
            CallSyntax call => new CallSyntax(call.Offset, call.Function, WriteAll(call.Arguments, formula, cell)),
            NamedSyntax named => new NamedSyntax(named.Offset, named.Name, Write(named.Value, formula, cell)),
            _ => syntax,
        };

    private Syntax[] WriteAll(Syntax[] parts, Formula formula, Cell cell)
    {
        var written = new Syntax[parts.Length];
        for (int part = 0; part < parts.Length; part++)
        {
            written[part] = Write(parts[part], formula, cell);
        }

        return written;
    }

    private Syntax WriteName(Syntax syntax, Formula formula, Cell cell, bool isFlow)
    {
        (string name, Subscript[] subscripts) =
            syntax is CellSyntax some ? (some.Name, some.Subscripts) : (((NameSyntax)syntax).Name, []);
        Shape? ofMeasure = cell.Measures?.GetValueOrDefault(name);
        if (subscripts.Length > 0 && ofMeasure is null)
        {
            shapes.RequireKnown(name, isFlow, formula.PlaceOf(syntax));
        }

        Shape shape = isFlow ? shapes.OfFlow(name) : ofMeasure ?? shapes.OfValue(name);
        string written = shape.CellAt(LabelsOf(shape, subscripts, cell.Position, formula.Source, syntax.Offset));
        return Absences.IsAbsent(name, written, isFlow) ? Absent : new NameSyntax(syntax.Offset, written);
    }

    private Syntax WriteOperation(OperatorSyntax operation, Formula formula, Cell cell)
    {
        Syntax[] parts = WriteAll(operation.Operands, formula, cell);
        bool isFirstAbsent = ReferenceEquals(parts[0], Absent);
        bool isLastAbsent = ReferenceEquals(parts[^1], Absent);
        return operation.Operator switch
        {
            Operator.Multiply when isFirstAbsent || isLastAbsent => Absent,
            Operator.Divide or Operator.Negate when isFirstAbsent => Absent,
            Operator.Add or Operator.Subtract when isLastAbsent => parts[0],
            Operator.Add when isFirstAbsent => parts[1],
            _ => new OperatorSyntax(operation.Offset, operation.Operator, parts),
        };
    }

    private Syntax WriteFlowTotal(CallSyntax call, Formula formula, Cell cell)
    {
        List<Syntax> flows = [];
        foreach (Syntax argument in call.Arguments)
        {
            flows.Add(argument is NameSyntax or CellSyntax ? WriteName(argument, formula, cell, isFlow: true) : argument);
        }

        flows.RemoveAll(flow => ReferenceEquals(flow, Absent));
        bool areAllAbsent = flows.Count < call.Arguments.Length && flows.TrueForAll(flow => flow is NamedSyntax);
        return areAllAbsent ? Absent : new CallSyntax(call.Offset, call.Function, [.. flows]);
    }

    private Syntax WriteSum(SumSyntax sum, Formula formula, Cell cell)
    {
        Axis axis = shapes.Keys.AxisOver(sum.Alias, sum.Stratum.Text, formula.Source.PlaceAt(sum.Stratum.Offset));
        string[] labels = Absences.LabelsToSum(axis, sum.Term, cell.Position);
        Spend(labels.Length, formula.PlaceOf(sum));
        List<Syntax> terms = [];
        foreach (string label in labels)
        {
            terms.Add(
                Write(sum.Term, formula, cell with { Position = new Position(axis, label, cell.Position, IsSummed: true) })
            );
        }

        terms.RemoveAll(term => ReferenceEquals(term, Absent));
        if (terms.Count == 0)
        {
            return Absent;
        }

        // One running total for all the flows, where each term would need its own.
        Syntax[] flows = terms.TrueForAll(IsFlowTotal)
            ? [.. terms.SelectMany(term => term.Parts)]
            : [];
        var names = flows.OfType<NameSyntax>().Select(flow => flow.Name);
        bool areDistinct = flows.Length > 0 && names.Distinct().Count() == flows.Length;
        bool areAlike = areDistinct
            && terms.DistinctBy(term => ((CallSyntax)term).Function).Count() == 1;
        if (!areAlike)
        {
            return Added([.. terms], sum.Offset);
        }

        return new CallSyntax(sum.Offset, ((CallSyntax)terms[0]).Function, flows);
    }

    private NumberSyntax WriteTable(TableSyntax table, Formula formula, Cell cell)
    {
        Place place = formula.PlaceOf(table);
        Axis[] axes =
            cell.TableAxes is { Length: > 0 } some ? some : throw new RefusalException(place, Findings.MisplacedTable());
        var labels = axes.Select(axis => cell.Position!.Find(axis.Name)!.Label);
        double? value = shapes.Tables.Find(table, place, axes, labels);
        return value is null && table.Fill == 0
            ? Absent
            : new NumberSyntax(table.Offset, value ?? table.Fill!.Value);
    }
}
