using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Rounds initial values and moves at random, so that each keeps its mean.</summary>
internal sealed class WholeNumbers
{
    private const double Rounding = 1e-9;

    private readonly (Symbol Symbol, ulong Key)[] _fromState;

    public WholeNumbers(Model model)
    {
        double[] medians = model.Medians();
        IEnumerable<Symbol> counts = model.Compartments.Where(one => !one.IsContinuous);
        bool mayRound = counts.Any(one => one.IsUncertain || !double.IsInteger(medians[one.Slot]));
        IEnumerable<Symbol> fromState = model.Order.Where(symbol => symbol.Uses.HasFlag(Uses.State));
        _fromState = mayRound
            ? [.. fromState.Select(symbol => (symbol, Hashing.KeyOf(0, symbol.Label)))]
            : [];
    }

    /// <summary>How many a move takes, of those that are there.</summary>
    public static double Moved(Move move, double size, double there, ulong bits)
    {
        if ((move.From ?? move.To)!.IsContinuous)
        {
            return move.Amount(size, there);
        }

        double level = Hashing.Level(bits);
        return move.IsFraction
            ? CountSampler.Binomial(there, size, level)
            : Math.Min(Round(size, level), there);
    }

    /// <summary>Each initial value sees those before it as they were rounded, so <c>N − I</c> keeps the total.</summary>
    public void RoundInitialValues(Span<double> slots, ulong luck)
    {
        foreach ((Symbol symbol, ulong key) in _fromState)
        {
            double value = symbol.Definition.Evaluate(slots);
            if (symbol.Kind == SymbolKind.Compartment)
            {
                double level = Hashing.Level(Hashing.Join(luck, key));
                value = Math.Max(0, symbol.IsContinuous ? value : Round(value, level));
            }

            slots[symbol.Slot] = value;
        }
    }

    private static double Round(double value, double level)
    {
        double nearest = Math.Round(value);
        return Math.Abs(value - nearest) <= Rounding
            ? nearest
            : Math.Floor(value) + (1 - level < value - Math.Floor(value) ? 1 : 0);
    }
}
