using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Models.Resolution;

/// <summary>Binds the distributions in one symbol's definition. Each gets a slot for its level, and one for its value.</summary>
internal sealed class DrawBinder(Binder binder, Symbol owner)
{
    private const string Truncated = "truncated";

    private int _count;

    public static IEnumerable<string> Calls => Keywords.All<DistributionKind>().Append(Truncated);

    public static bool HasDraw(Formula formula) =>
        formula.Syntax.Walk()
            .OfType<CallSyntax>()
            .Any(call => Calls.Contains(call.Function));

    /// <summary>A distribution that is its owner's whole value is cut to its owner's range.</summary>
    public Expr Bind(CallSyntax call, Scope scope, bool isWholeValue)
    {
        // A cost may read the state as a run goes on, but its draws are made before that.
        scope = owner.Kind == SymbolKind.Let ? Scope.Parameter : scope;
        string name = $"{owner.Label}#{_count++}";
        Expr low = new Constant(isWholeValue ? owner.Min : double.NegativeInfinity);
        Expr high = new Constant(isWholeValue ? owner.Max : double.PositiveInfinity);
        Syntax inner = call;
        while (inner is CallSyntax { Function: Truncated } cut)
        {
            if (CallArguments.Match(binder, cut, ["distribution", "low", "high"]) is not { Values: var parts })
            {
                return Binder.Unknown;
            }

            low = new Operation(Operator.Max, low, binder.Bind(parts[1], scope));
            high = new Operation(Operator.Min, high, binder.Bind(parts[2], scope));
            inner = parts[0];
        }

        if (inner is not CallSyntax source || Keywords.Parse<DistributionKind>(source.Function) is not { } kind)
        {
            return binder.Fail(inner, Findings.NothingToTruncate());
        }

        DistributionForm[] forms = [.. DistributionForm.All.Where(form => form.Kind == kind)];
        if (CallArguments.Match(binder, source, [.. forms.Select(form => form.Arguments)]) is not { } matched)
        {
            return Binder.Unknown;
        }

        Expr[] arguments = binder.BindAll(matched.Values, scope);
        Symbol level = binder.Table.Add(name, SymbolKind.Level, binder.PlaceOf(call));
        level.Definition = new Constant(0.5);
        Symbol draw = binder.Table.Add(name, SymbolKind.Draw, binder.PlaceOf(call));
        draw.Definition = new Quantile(forms[matched.Form], arguments, low, high, level.Slot);
        owner.OwnsDraw = true;
        return new Variable(draw.Slot);
    }
}
