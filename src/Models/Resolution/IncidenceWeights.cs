using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Finds where incidence is multiplied by something that changes during a run, such as the share that is reported. A row
/// then needs the integral of the product: the product at the row's end would depend on how long rows are.
/// </summary>
internal sealed class IncidenceWeights
{
    private const Uses Changing = Uses.Time | Uses.State | Uses.Switches;
    private const double NegligibleCases = 1e-6;

    private readonly Model _model;
    private readonly HashSet<int> _additiveNames = [];

    public IncidenceWeights(Model model)
    {
        _model = model;
        foreach (Symbol symbol in model.Order.Where(symbol => symbol.Uses.HasFlag(Uses.Incidence)))
        {
            if (AddsUp(symbol.Definition))
            {
                _additiveNames.Add(symbol.Slot);
            }
        }
    }

    /// <summary>True if it is a weighted sum of incidence, so that its rows add up to the same whatever their length.</summary>
    public bool AddsUp(Expr expr) =>
        expr switch
        {
            FlowTotal total => total.IsIncidence,
            Constant constant => constant.Value == 0,
            Variable variable => _additiveNames.Contains(variable.Slot),
            Operation operation => AddsUp(operation.Operator, operation.Parts),
            _ => false,
        };

    /// <summary>
    /// The same but for guards that change no total: a floor at 0, or a tiny offset that keeps a logarithm finite.
    /// </summary>
    public bool NearlyAddsUp(Expr expr)
    {
        while (!AddsUp(expr))
        {
            if (Unguarded(expr) is not { } inner)
            {
                return false;
            }

            expr = inner;
        }

        return true;
    }

    /// <summary>The largest such sums whose weights change, in some expressions and behind their names.</summary>
    public List<Expr> In(IReadOnlyList<Expr> expressions)
    {
        List<Expr> found = [];
        IEnumerable<Symbol> names = _model.Needs(expressions).Where(symbol => symbol.IsComputed);
        foreach (Expr root in names.Select(symbol => symbol.Definition).Concat(expressions))
        {
            Collect(root, found);
        }

        // An argument of a function stands wherever the function uses it.
        return [.. found.Distinct()];
    }

    private static bool IsNegligible(Expr expr) => expr is Constant { Value: >= 0 and <= NegligibleCases };

    private Expr? Unguarded(Expr expr)
    {
        if (expr is Variable variable && _model.Symbols[variable.Slot].IsComputed)
        {
            return _model.Symbols[variable.Slot].Definition;
        }

        if (expr is not Operation { Operator: Operator.Add or Operator.Max } || !expr.Parts.Any(IsNegligible))
        {
            return null;
        }

        // A floor at 0 does change a difference of two flows.
        Expr guarded = IsNegligible(expr.Parts[0]) ? expr.Parts[1] : expr.Parts[0];
        return _model.PartsOf([guarded]).Any(IsDifferenceOfFlows) ? null : guarded;
    }

    private bool IsDifferenceOfFlows(Expr part) =>
        part is Operation { Operator: Operator.Subtract or Operator.Negate }
        && _model.UsesOf(part).HasFlag(Uses.Incidence);

    private bool AddsUp(Operator op, Expr[] parts)
    {
        Expr first = parts[0];
        Expr last = parts[^1];
        return op switch
        {
            Operator.Add or Operator.Subtract or Operator.Negate => parts.All(AddsUp),
            Operator.Multiply => IsWeighted(first, last) || IsWeighted(last, first),
            Operator.Divide => IsWeighted(first, last) && IsSafeDivisor(last),
            Operator.If => IsWeighted(parts[1], weight: first) && AddsUp(last),
            _ => false,
        };
    }

    private void Collect(Expr expr, List<Expr> found)
    {
        Uses uses = _model.UsesOf(expr);
        if (expr is not Operation || !uses.HasFlag(Uses.Incidence) || (uses & Changing) == 0)
        {
            return;
        }

        // What flowed some days ago is no longer at hand to integrate, so its weight is that of the row.
        if (AddsUp(expr) && !uses.HasFlag(Uses.Lag))
        {
            found.Add(expr);
            return;
        }

        foreach (Expr part in expr.Parts)
        {
            Collect(part, found);
        }
    }

    private bool IsWeighted(Expr incidence, Expr weight)
    {
        if ((_model.UsesOf(weight) & Uses.FlowTotals) != 0 || !AddsUp(incidence))
        {
            return false;
        }

        return _model.PartsOf([weight]).All(CanBeIntegrated);
    }

    // A row can be undefined, or pick out one day. An integral can do neither.
    private bool CanBeIntegrated(Expr part) =>
        part switch
        {
            Variable variable => _model.Symbols[variable.Slot].Kind != SymbolKind.Rt,
            Operation { Operator: Operator.Equal or Operator.NotEqual } => IsSteady(part),
            Operation { Operator: Operator.Divide or Operator.Mod } => IsSafeDivisor(part.Parts[1]),
            Operation operation when operation.Operator.IsLogarithm() => IsSafeDivisor(part.Parts[0]),
            _ => true,
        };

    // Time starts at 0, and so may a compartment.
    private bool IsSafeDivisor(Expr divisor) =>
        divisor switch
        {
            Variable variable => IsSafeDivisor(_model.Symbols[variable.Slot]),
            Operation { Operator: Operator.Add } => divisor.Parts.Any(IsSafeDivisor),
            Operation { Operator: Operator.Multiply or Operator.Divide } => divisor.Parts.All(IsSafeDivisor),
            Operation { Operator: Operator.Exp } => true,
            _ => IsSteady(divisor),
        };

    private static bool IsSafeDivisor(Symbol divisor) =>
        divisor.Kind == SymbolKind.Let
            ? divisor.Uses == Uses.Nothing
            : divisor.Kind is not (SymbolKind.Time or SymbolKind.Compartment);

    private bool IsSteady(Expr expr) => (_model.UsesOf(expr) & (Uses.Time | Uses.State)) == 0;
}
