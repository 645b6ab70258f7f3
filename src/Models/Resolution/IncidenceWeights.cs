using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Finds where incidence is multiplied by something that changes during a run, such as the share that is reported. A row
/// then needs the integral of the product: the product at the row's end would depend on how long rows are.
/// </summary>
internal sealed class IncidenceWeights
{
    private const Uses Changing = Uses.Time | Uses.State | Uses.Switches;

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
            Operation { Operator: Operator.Add or Operator.Subtract or Operator.Negate } => expr.Parts.All(AddsUp),
            Operation { Operator: Operator.Multiply, Parts: [var a, var b] } => IsWeighted(a, b) || IsWeighted(b, a),
            Operation { Operator: Operator.Divide, Parts: [var a, var b] } => IsWeighted(a, b) && IsSafeDivisor(b),
            Operation { Operator: Operator.If, Parts: [var test, var a, var b] } => IsWeighted(a, test) && AddsUp(b),
            _ => false,
        };

    /// <summary>The largest such sums whose weights change, in some expressions and behind their names.</summary>
    public List<Expr> In(IReadOnlyList<Expr> expressions)
    {
        List<Expr> found = [];
        IEnumerable<Symbol> names = _model.Needs(expressions).Where(symbol => symbol.IsComputed);
        foreach (Expr root in names.Select(symbol => symbol.Definition).Concat(expressions))
        {
            Collect(root, found);
        }

        return found;
    }

    private void Collect(Expr expr, List<Expr> found)
    {
        Uses uses = _model.UsesOf(expr);
        if (expr is not Operation || !uses.HasFlag(Uses.Incidence) || (uses & Changing) == 0)
        {
            return;
        }

        if (AddsUp(expr))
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
            Operation { Operator: Operator.Equal or Operator.NotEqual } => (_model.UsesOf(part) & (Uses.Time | Uses.State)) == 0,
            Operation { Operator: Operator.Divide } => IsSafeDivisor(part.Parts[1]),
            Operation { Operator: Operator.Log } => IsSafeDivisor(part.Parts[0]),
            _ => true,
        };

    // Time starts at 0, and so may a compartment.
    private bool IsSafeDivisor(Expr divisor) =>
        divisor switch
        {
            Variable variable when _model.Symbols[variable.Slot] is { Kind: SymbolKind.Let } let => let.Uses == Uses.Nothing,
            Variable variable => _model.Symbols[variable.Slot].Kind is not (SymbolKind.Time or SymbolKind.Compartment),
            Operation { Operator: Operator.Add } => divisor.Parts.Any(IsSafeDivisor),
            Operation { Operator: Operator.Multiply or Operator.Divide } => divisor.Parts.All(IsSafeDivisor),
            Operation { Operator: Operator.Exp } => true,
            _ => (_model.UsesOf(divisor) & (Uses.Time | Uses.State)) == 0,
        };
}
