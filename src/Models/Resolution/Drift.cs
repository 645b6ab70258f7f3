using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>A parameter that wanders. Its definition is multiplied by a factor, a switch that a run resets each week.</summary>
internal sealed record Drift(Symbol Parameter, Symbol Factor, DriftSizes Sizes)
{
    /// <summary>Writes a factor into the definition of a parameter, or of the dispersion.</summary>
    public static Drift Of(Symbol parameter, DriftEntry entry, SymbolTable table)
    {
        Symbol factor = table.Add($"the drift of {parameter.Name}", SymbolKind.Switch, entry.Name.Place);
        factor.Definition = new Constant(1);
        parameter.Definition = WithinRange(parameter, new Variable(factor.Slot));
        return new Drift(parameter, factor, entry.Sizes);
    }

    // Drift stops at a bound, but a value that was past it to begin with is left there, to be reported.
    private static Expr WithinRange(Symbol parameter, Expr factor)
    {
        Expr written = parameter.Definition;
        Expr value = new Operation(Operator.Multiply, written, factor);
        if (parameter.Max is not (0 or double.PositiveInfinity))
        {
            value = new Operation(Operator.Min, value, new Operation(Operator.Max, written, new Constant(parameter.Max)));
        }

        if (parameter.Min is not (0 or double.NegativeInfinity))
        {
            value = new Operation(Operator.Max, value, new Operation(Operator.Min, written, new Constant(parameter.Min)));
        }

        return value;
    }
}
