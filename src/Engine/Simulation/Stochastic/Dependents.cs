using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>For each slot, what reads it on the way to a channel's rate (Gibson and Bruck 2000).</summary>
internal sealed class Dependents
{
    // One head hardly moves a sum of this many terms, so under the hybrid method it holds still within a step.
    private const int LongestLiveSum = 1_000;

    public Dependents(Model model, Channels channels, StochasticMethod method)
    {
        Expr[] rates = Array.ConvertAll(channels.All, channel => model.Flows[channel.Flow].Rate);
        Symbol[] computed = Array.FindAll(model.Needs(rates), symbol => symbol.IsComputed);
        IEnumerable<Symbol> live =
            computed.Where(one => method == StochasticMethod.Exact || one.Definition.Size <= LongestLiveSum);
        Names = Readers(model, live.Select(symbol => (symbol.Slot, symbol.Definition.Slots())));
        Channels = Readers(model, rates.Select((rate, channel) => (channel, WithSource(rate, channels.All[channel]))));
        Inputs = new int[model.Symbols.Count][];
        foreach (Symbol symbol in computed)
        {
            Inputs[symbol.Slot] = ComputedIn(symbol.Definition);
        }

        InputsOfRates = Array.ConvertAll(rates, ComputedIn);

        int[] ComputedIn(Expr expr)
        {
            IEnumerable<int> slots = expr.Slots().Distinct();
            return [.. slots.Where(slot => model.Symbols[slot].IsComputed)];
        }

        static List<int> WithSource(Expr rate, Channel channel) =>
            channel.From is null ? rate.Slots() : [channel.From.Slot, .. rate.Slots()];
    }

    /// <summary>The slots of the names that read each slot.</summary>
    public int[][] Names { get; }

    /// <summary>The channels that read each slot, or take from it.</summary>
    public int[][] Channels { get; }

    /// <summary>For each computed name, the computed names that it reads.</summary>
    public int[][] Inputs { get; }

    /// <summary>The same for each channel's rate.</summary>
    public int[][] InputsOfRates { get; }

    private static int[][] Readers(Model model, IEnumerable<(int Reader, List<int> Slots)> readers)
    {
        ILookup<int, int> bySlot = readers
            .SelectMany(one => one.Slots.Distinct(), (one, slot) => (Slot: slot, one.Reader))
            .ToLookup(read => read.Slot, read => read.Reader);
        return [.. model.Symbols.Select(symbol => bySlot[symbol.Slot].ToArray())];
    }
}
