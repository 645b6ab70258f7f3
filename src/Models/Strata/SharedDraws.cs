using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Models.Strata;

/// <summary>A distribution under a bare key is drawn once for all its cells, so it becomes a parameter that they share.</summary>
internal sealed class SharedDraws(Shapes shapes, FormulaWriter writer)
{
    public List<ParameterEntry> Parameters { get; } = [];

    /// <summary>
    /// The range is that of the cells, to which a whole value is cut. The scope is what the cells have in common.
    /// </summary>
    public Formula Share(Formula formula, string label, (double Min, double Max) range, Shape shape, Position? scope = null)
    {
        if (!formula.Syntax.Walk().Any(IsDraw))
        {
            return formula;
        }

        int count = 0;
        return formula with { Syntax = DiffersByCell(formula.Syntax) ? Replace(formula.Syntax) : Hoist(formula.Syntax, range) };

        Syntax Replace(Syntax syntax) =>
            syntax switch
            {
                _ when IsDraw(syntax) => Hoist(syntax, (double.NegativeInfinity, double.PositiveInfinity)),
                OperatorSyntax operation =>
                    new OperatorSyntax(syntax.Offset, operation.Operator, [.. syntax.Parts.Select(Replace)]),
                CallSyntax call => new CallSyntax(syntax.Offset, call.Function, [.. syntax.Parts.Select(Replace)]),
                NamedSyntax named => new NamedSyntax(syntax.Offset, named.Name, Replace(named.Value)),
                SumSyntax sum => new SumSyntax(syntax.Offset, sum.Alias, sum.Stratum, Replace(sum.Term)),
                _ => syntax,
            };

        Syntax Hoist(Syntax part, (double Min, double Max) cut)
        {
            if (DiffersByCell(part))
            {
                throw new RefusalException(formula.PlaceOf(part), Findings.SharedDrawOfCells($"{shape}"));
            }

            var key = new ScalarNode(formula.Place, ++count == 1 ? label : $"{label}.{count}", IsVerbatim: false);
            Formula value = writer.Write(formula with { Syntax = part }, new FormulaScope(scope));
            Parameters.Add(new ParameterEntry(key, value, cut.Min, cut.Max, Unit: "", About: "", Origin: null));
            return new SharedSyntax(part.Offset, key.Text);
        }

        bool DiffersByCell(Syntax syntax) => syntax.Walk().Any(part => IndicesIn(part).Any(IsFree) || part is TableSyntax);

        bool IsFree(string index) => scope?.Find(index) is null && shape.Axes.Any(axis => axis.Name == index);
    }

    private static bool IsDraw(Syntax syntax) =>
        syntax is CallSyntax call && (
            call.Function == "truncated" || Keywords.Parse<DistributionKind>(call.Function) is not null
        );

    private IEnumerable<string> IndicesIn(Syntax part) =>
        part switch
        {
            NameSyntax name => shapes.OfValue(name.Name).Axes.Select(axis => axis.Name),
            CellSyntax cell => cell.Subscripts.Select(subscript => subscript.Text),
            _ => [],
        };
}
