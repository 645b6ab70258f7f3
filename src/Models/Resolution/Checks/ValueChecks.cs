using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Checks the day-0 values that every member shares. Those that differ between members are checked as each is drawn.
/// </summary>
internal static class ValueChecks
{
    public static void Run(Model model, string modelFile, ProblemList problems, bool everythingIsBound)
    {
        double[] values = model.Medians();
        HashSet<int> faulty = [];
        foreach (Symbol symbol in model.Order)
        {
            // Only the first fault in a chain of definitions is worth reporting.
            bool mayFollow = faulty.Count > 0 || !everythingIsBound || double.IsNaN(values[symbol.Slot]);
            bool followsFromAnother = mayFollow && symbol.Definition.Walk().Any(IsFaulty);
            Finding? fault = symbol.Kind switch
            {
                _ when followsFromAnother => null,
                SymbolKind.Draw => DrawFault(model, symbol, values, problems),
                SymbolKind.Parameter => RangeFault(symbol, values[symbol.Slot]),
                SymbolKind.Setting when !symbol.IsComputed => RangeFault(symbol, values[symbol.Slot]),
                SymbolKind.Compartment when everythingIsBound => RangeFault(symbol, values[symbol.Slot]),
                _ => null,
            };
            if (fault is not null)
            {
                problems.Add(Blame(model, symbol, modelFile), fault);
            }

            if (followsFromAnother || fault is not null)
            {
                faulty.Add(symbol.Slot);
            }
        }

        foreach (Symbol owner in model.Uncertain.Where(owner => !faulty.Contains(owner.Slot)))
        {
            NoteTruncation(model, owner, values, problems);
        }

        bool IsFaulty(Expr part) =>
            part is Variable variable ? faulty.Contains(variable.Slot) : part is Constant { Value: double.NaN };
    }

    private static Finding? RangeFault(Symbol symbol, double value)
    {
        if (symbol.IsUncertain || symbol.Allows(value))
        {
            return null;
        }

        bool isInitial = symbol.Kind == SymbolKind.Compartment;
        return double.IsFinite(value)
            ? Findings.ValueOutOfRange(symbol.Name, isInitial, value, symbol.RangeInWords)
            : Findings.ValueNotFinite(symbol.Name, isInitial);
    }

    private static Finding? DrawFault(Model model, Symbol draw, double[] values, ProblemList problems)
    {
        var quantile = (Quantile)draw.Definition;
        DistributionForm form = quantile.Form;
        Distribution distribution = quantile.DistributionAt(values);
        if (distribution.IsValid && distribution.KeptShare > 0)
        {
            return null;
        }

        IEnumerable<Expr> arguments = quantile.Parts.Take(form.Arguments.Length);
        bool areFinite = arguments.All(argument => double.IsFinite(argument.Evaluate(values)));
        Finding fault = distribution.IsValid
            ? Findings.DistributionCutAway(form.Name, distribution.Low, distribution.High)
            : Findings.BadDistributionArguments(form.Name, form.Arguments, form.Rule, areFinite);
        if (model.SymbolsIn(quantile).Any(input => input.IsUncertain))
        {
            problems.Add(draw.Place, Findings.DistributionBadAtMedians(fault));
            return null;
        }

        return fault;
    }

    private static void NoteTruncation(Model model, Symbol owner, double[] values, ProblemList problems)
    {
        if (owner.Definition is not Variable variable || model.Symbols[variable.Slot].Definition is not Quantile quantile)
        {
            return;
        }

        Distribution distribution = quantile.DistributionAt(values);
        (double low, double high) = distribution.Support;
        bool isCutBelow = low < owner.Min && distribution.Low == owner.Min;
        bool isCutAbove = high > owner.Max && distribution.High == owner.Max;
        if (distribution.IsValid && (isCutBelow || isCutAbove))
        {
            problems.Add(owner.Place, Findings.DistributionTruncated(owner.Label, owner.RangeInWords, distribution.KeptShare));
        }
    }

    /// <summary>A fault in a model's own formula is the doing of the scenario that changed one of its inputs.</summary>
    private static Place Blame(Model model, Symbol symbol, string modelFile)
    {
        HashSet<int> seen = [];
        var pending = new Queue<Symbol>([symbol]);
        while (pending.TryDequeue(out Symbol? next))
        {
            if (next.Place.File != modelFile)
            {
                return next.Place;
            }

            foreach (int slot in next.Definition.Slots().Where(seen.Add))
            {
                pending.Enqueue(model.Symbols[slot]);
            }
        }

        return symbol.Place;
    }
}
