using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Strata;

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

    public Formula Write(Formula formula, FormulaScope scope) => formula with { Syntax = Write(formula.Syntax, formula, scope) };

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
        if (half == 0)
        {
            return terms[0];
        }

        Syntax left = Added(terms[..half], offset);
        Syntax right = Added(terms[half..], offset);
        return new OperatorSyntax(offset, Operator.Add, [left, right]);
    }

    private Syntax Write(Syntax syntax, Formula formula, FormulaScope scope) =>
        syntax switch
        {
            NameSyntax name when scope.Arguments?.Contains(name.Name) == true => name,
            NameSyntax or CellSyntax => WriteName(syntax, formula, scope, isFlow: false),
            SharedSyntax shared => new NameSyntax(shared.Offset, shared.Name),
            SumSyntax sum => WriteSum(sum, formula, scope),
            TableSyntax table => WriteTable(table, formula, scope),
            OperatorSyntax operation => WriteOperation(operation, formula, scope),
            CallSyntax { IsFlowTotal: true } call => WriteFlowTotal(call, formula, scope),
            CallSyntax call => new CallSyntax(call.Offset, call.Function, WriteAll(call.Arguments, formula, scope)),
            NamedSyntax named => new NamedSyntax(named.Offset, named.Name, Write(named.Value, formula, scope)),
            _ => syntax,
        };

    private Syntax[] WriteAll(Syntax[] parts, Formula formula, FormulaScope scope)
    {
        var written = new Syntax[parts.Length];
        for (int part = 0; part < parts.Length; part++)
        {
            written[part] = Write(parts[part], formula, scope);
        }

        return written;
    }

    private Syntax WriteName(Syntax syntax, Formula formula, FormulaScope scope, bool isFlow)
    {
        (string name, Subscript[] subscripts) =
            syntax is CellSyntax some ? (some.Name, some.Subscripts) : (((NameSyntax)syntax).Name, []);
        Shape? ofMeasure = scope.Measures?.GetValueOrDefault(name);
        if (subscripts.Length > 0 && ofMeasure is null)
        {
            shapes.RequireKnown(name, isFlow, formula.PlaceOf(syntax));
        }

        Shape shape = isFlow ? shapes.OfFlow(name) : ofMeasure ?? shapes.OfValue(name);
        string written = shape.CellAt(LabelsOf(shape, subscripts, scope.Position, formula.Source, syntax.Offset));
        return Absences.IsAbsent(name, written, isFlow) ? Absent : new NameSyntax(syntax.Offset, written);
    }

    private Syntax WriteOperation(OperatorSyntax operation, Formula formula, FormulaScope scope)
    {
        Syntax[] parts = WriteAll(operation.Operands, formula, scope);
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

    private Syntax WriteFlowTotal(CallSyntax call, Formula formula, FormulaScope scope)
    {
        List<Syntax> flows = [];
        foreach (Syntax argument in call.Arguments)
        {
            flows.Add(argument is NameSyntax or CellSyntax ? WriteName(argument, formula, scope, isFlow: true) : argument);
        }

        flows.RemoveAll(flow => ReferenceEquals(flow, Absent));
        bool areAllAbsent = flows.Count < call.Arguments.Length && flows.TrueForAll(flow => flow is NamedSyntax);
        return areAllAbsent ? Absent : new CallSyntax(call.Offset, call.Function, [.. flows]);
    }

    private Syntax WriteSum(SumSyntax sum, Formula formula, FormulaScope scope)
    {
        Place place = formula.Source.PlaceAt(sum.Stratum.Offset);
        Axis axis = shapes.Keys.AxisOver(sum.Alias, sum.Stratum.Text, place);
        string[] labels = Absences.LabelsToSum(axis, sum.Term, scope.Position);
        Spend(labels.Length, formula.PlaceOf(sum));
        List<Syntax> terms = [];
        foreach (string label in labels)
        {
            terms.Add(
                Write(sum.Term, formula, scope with { Position = new Position(axis, label, scope.Position, IsSummed: true) })
            );
        }

        terms.RemoveAll(term => ReferenceEquals(term, Absent));
        if (terms.Count == 0)
        {
            return Absent;
        }

        return AsOneFlowTotal(terms, sum.Offset) ?? Added([.. terms], sum.Offset);
    }

    // One running total for all the flows, where each term would need its own. Null unless the terms allow it.
    private static CallSyntax? AsOneFlowTotal(List<Syntax> terms, int offset)
    {
        CallSyntax[] totals = [.. terms.OfType<CallSyntax>().Where(call => call.IsFlowTotal)];
        if (totals.Length < terms.Count || totals.Any(call => call.Function != totals[0].Function))
        {
            return null;
        }

        // A lag is an argument too, but no name.
        Syntax[] flows = [.. totals.SelectMany(call => call.Arguments)];
        int names = flows.OfType<NameSyntax>().DistinctBy(flow => flow.Name).Count();
        return names > 0 && names == flows.Length ? new CallSyntax(offset, totals[0].Function, flows) : null;
    }

    private NumberSyntax WriteTable(TableSyntax table, Formula formula, FormulaScope scope)
    {
        Place place = formula.PlaceOf(table);
        Axis[] axes =
            scope.TableAxes is { Length: > 0 } some ? some : throw new RefusalException(place, Findings.MisplacedTable());
        var labels = axes.Select(axis => scope.Position!.Find(axis.Name)!.Label);
        double? value = shapes.Tables.Find(table, place, axes, labels);
        return value is null && table.Fill == 0
            ? Absent
            : new NumberSyntax(table.Offset, value ?? table.Fill!.Value);
    }
}
