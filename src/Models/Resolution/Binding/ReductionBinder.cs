using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>Binds the calls that turn a member's rows into one number. Each gets a slot, which is filled after the run.</summary>
internal static class ReductionBinder
{
    private static readonly string[][] OverAnyStretch = [["output"], ["output", "from", "until"]];

    private static readonly Dictionary<string, (ReductionKind Kind, string[][] Forms)> Table = new()
    {
        ["total"] = (ReductionKind.Total, OverAnyStretch),
        ["peak"] = (ReductionKind.Peak, OverAnyStretch),
        ["peak_day"] = (ReductionKind.PeakDay, OverAnyStretch),
        ["lowest"] = (ReductionKind.Lowest, OverAnyStretch),
        ["average"] = (ReductionKind.Average, OverAnyStretch),
        ["final"] = (ReductionKind.Final, [["output"]]),
        ["value_at"] = (ReductionKind.ValueAt, [["output", "day"]]),
        ["first_day"] = (ReductionKind.FirstDay, [["test"]]),
    };

    public static IEnumerable<string> Calls => Table.Keys;

    public static Expr Bind(Binder binder, CallSyntax call, Scope scope)
    {
        if (scope != Scope.Measure)
        {
            return binder.Fail(call, Findings.MisplacedReduction(call.Function));
        }

        (ReductionKind kind, string[][] forms) = Table[call.Function];
        if (kind == ReductionKind.FirstDay && call.Arguments is [NamedSyntax { Name: not "test" } mistyped])
        {
            return binder.Bind(mistyped, scope);
        }

        if (CallArguments.Match(binder, call, forms) is not { Values: var arguments })
        {
            return Binder.Unknown;
        }

        Expr row = binder.Bind(arguments[0], Scope.Row);
        Expr[] days = binder.BindAll(arguments[1..], Scope.Measure);
        var reduction = new Reduction(kind, days.FirstOrDefault(), days.LastOrDefault());
        if (kind == ReductionKind.Total && MayCutARow(days, binder.Table))
        {
            reduction = reduction with { Kind = ReductionKind.WindowedTotal };
            row = Windowed(row, days[0], days[1]);
        }

        Symbol symbol = binder.Table.Add(call.Function, SymbolKind.Reduction, binder.PlaceOf(call));
        symbol.Definition = row;
        symbol.Reduction = reduction;
        return new Variable(symbol.Slot);
    }

    // A day that is itself read off the rows is known only after the run, too late to make a window of.
    private static bool MayCutARow(Expr[] days, SymbolTable table)
    {
        IEnumerable<Symbol> read = days.SelectMany(day => day.Slots())
            .Select(slot => table.Symbols[slot]);
        if (table.Time is not TimeSettings time || read.Any(symbol => symbol.IsReduction))
        {
            return false;
        }

        return read.Any()
            || !days.All(day => time.HasRowOn(day.Evaluate([])));
    }

    // Incidence with a weight that changes is integrated with it, so a window in time gives just what flowed within it.
    private static Operation Windowed(Expr row, Expr from, Expr until)
    {
        var time = new Variable(Model.TimeSlot);
        var hasBegun = new Operation(Operator.Greater, time, from);
        var hasNotEnded = new Operation(Operator.LessOrEqual, time, until);
        var isWithin = new Operation(Operator.And, hasBegun, hasNotEnded);
        return new Operation(Operator.If, isWithin, row, new Constant(0));
    }
}
