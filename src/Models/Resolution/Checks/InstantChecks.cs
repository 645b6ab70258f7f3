using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Warns of a test in a rate that holds for an instant only, in which nothing can flow.</summary>
internal sealed class InstantChecks
{
    private readonly Model _model;
    private readonly double[] _medians;
    private readonly HashSet<int> _neverStill = [];

    private InstantChecks(Model model)
    {
        _model = model;
        _medians = model.Medians();
        foreach (Symbol symbol in model.Order)
        {
            bool movesByItself = symbol.Kind is SymbolKind.Time or SymbolKind.Compartment;
            if (movesByItself || (symbol.IsComputed && IsNeverStill(symbol.Definition)))
            {
                _neverStill.Add(symbol.Slot);
            }
        }
    }

    public static void Run(Model model, ModelFile file, ProblemList problems)
    {
        Expr[] rates = [.. model.Flows.Select(flow => flow.Rate)];
        Expr[] tests = [.. model.PartsOf(rates).Where(MayBeInstant)];
        HashSet<Expr> instants = tests.Length == 0
            ? []
            : [.. tests.Where(new InstantChecks(model).IsInstant)];
        foreach (Flow flow in instants.Count > 0 ? model.Flows : [])
        {
            if (model.PartsOf([flow.Rate]).Any(instants.Contains))
            {
                FlowEntry written = file.Flows.First(entry => entry.Name == flow.Name);
                problems.Add(written.Rate.Place, Findings.InstantTest(flow.Name));
            }
        }
    }

    private static bool MayBeInstant(Expr part) => part is Operation { Operator: Operator.Equal or Operator.And };

    private bool IsInstant(Expr test)
    {
        if (test is Operation { Operator: Operator.Equal, Parts: [var a, var b] })
        {
            return Passes(a, b) || Passes(b, a);
        }

        return BoundOnTime(test.Parts[0]) is var (first, isLower)
            && BoundOnTime(test.Parts[1]) is var (second, isAlsoLower)
            && first == second
            && isLower != isAlsoLower;
    }

    // A compartment can rest at 0, so a test of that is a sound guard.
    private bool Passes(Expr moving, Expr level)
    {
        bool isGuard = _model.UsesOf(moving).HasFlag(Uses.State) && level is Constant { Value: 0 };
        return IsNeverStill(moving) && !isGuard;
    }

    private (double Day, bool IsLower)? BoundOnTime(Expr test)
    {
        if (test is not Operation { Operator: Operator.LessOrEqual or Operator.GreaterOrEqual, Parts: [var a, var b] } comparison)
        {
            return null;
        }

        bool isTimeFirst = a is Variable { Slot: Model.TimeSlot };
        (Expr time, Expr day) = isTimeFirst ? (a, b) : (b, a);
        if (time is not Variable { Slot: Model.TimeSlot } || _model.UsesOf(day) != Uses.Nothing)
        {
            return null;
        }

        return (day.Evaluate(_medians), isTimeFirst == (comparison.Operator == Operator.GreaterOrEqual));
    }

    // A series may be level between two rows, a min or a max at its bound, and a test holds one value.
    private bool IsNeverStill(Expr expr) =>
        expr switch
        {
            Variable variable => _neverStill.Contains(variable.Slot),
            Operation { Operator: Operator.Multiply } when expr.Parts.Any(IsSwitch) => false,
            Operation { Operator: Operator.If } => expr.Parts.Skip(1).All(IsNeverStill),
            Operation { Operator: Operator.Min or Operator.Max } => expr.Parts.All(IsNeverStill),
            Operation { Operator: var op } when op.IsTest() || op.IsRounding() => false,
            _ => expr.Parts.Any(IsNeverStill),
        };

    private bool IsSwitch(Expr expr) => expr is Variable variable && _model.Symbols[variable.Slot].Kind == SymbolKind.Switch;
}
