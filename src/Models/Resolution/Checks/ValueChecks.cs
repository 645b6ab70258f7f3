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
            bool followsFromAnother = symbol
                .Definition.Walk()
                .Any(part =>
                    part is Constant { Value: double.NaN } || (part is Variable variable && faulty.Contains(variable.Slot))
                );
            string? fault = followsFromAnother
                ? null
                : symbol.Kind switch
                {
                    SymbolKind.Draw => DrawFault(model, symbol, values, problems),
                    SymbolKind.Parameter or SymbolKind.Setting when !(symbol.Kind == SymbolKind.Setting && symbol.IsComputed) =>
                        RangeFault(symbol, values[symbol.Slot]),
                    SymbolKind.Compartment when everythingIsBound => RangeFault(symbol, values[symbol.Slot]),
                    _ => null,
                };
            if (fault is not null)
            {
                problems.Error(Blame(model, symbol, modelFile), fault);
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
    }

    private static string? RangeFault(Symbol symbol, double value)
    {
        if (symbol.IsUncertain || symbol.Allows(value))
        {
            return null;
        }

        string what =
            symbol.Kind == SymbolKind.Compartment
                ? $"the initial value of {Wording.Quote(symbol.Name)}"
                : Wording.Quote(symbol.Name);
        return double.IsFinite(value)
            ? $"{what} is {Wording.Number(value)}, but must be {symbol.RangeInWords}; change it or the values that it is defined from"
            : $"{what} is not a finite number; look for a division by zero, or a root or logarithm of a negative number";
    }

    private static string? DrawFault(Model model, Symbol draw, double[] values, ProblemList problems)
    {
        Distribution distribution = ((Quantile)draw.Definition).DistributionAt(values);
        string name = Keywords.Of(distribution.Kind);
        string? fault =
            distribution.BrokenRule is { } rule
                ? $"{name}({string.Join(", ", Distribution.ArgumentsOf(distribution.Kind))}) needs {rule}; check its "
                    + $"arguments and their order"
            : distribution.KeptShare > 0 ? null
            : $"this {name} distribution has no values from {Wording.Number(distribution.Low)} to {Wording.Number(distribution.High)}, "
                + "the range that it is cut to; move it into that range";
        if (fault is not null && draw.Definition.Slots().Any(slot => model.Symbols[slot].IsUncertain))
        {
            problems.Warning(draw.Place, $"for a member at the medians, {fault}");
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
        if (
            distribution.BrokenRule is null
            && ((low < owner.Min && distribution.Low == owner.Min) || (high > owner.Max && distribution.High == owner.Max))
        )
        {
            problems.Note(
                owner.Place,
                $"the distribution is truncated, because {Wording.Quote(owner.Label)} must be {owner.RangeInWords}; "
                    + $"that leaves out {Wording.Number(Math.Round(100 * (1 - distribution.KeptShare), 2))} % of it"
            );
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
