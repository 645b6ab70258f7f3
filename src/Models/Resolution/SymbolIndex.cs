namespace ZikaCluster.Models.Resolution;

/// <summary>Finds a model's symbols at a cost that does not grow with the model.</summary>
internal sealed class SymbolIndex
{
    private readonly Model _model;
    private readonly int[] _ranks;
    private readonly Lazy<ILookup<string, Symbol>> _named;

    public SymbolIndex(Model model)
    {
        _model = model;
        _named = new(() => model.Symbols.Where(symbol => symbol.IsNamed).ToLookup(symbol => symbol.Name));
        _ranks = new int[model.Symbols.Count];
        Array.Fill(_ranks, -1);
        for (int rank = 0; rank < model.Order.Count; rank++)
        {
            _ranks[model.Order[rank].Slot] = rank;
        }
    }

    public Symbol? Find(string name) => _named.Value[name].FirstOrDefault();

    /// <summary>Those of some slots that are in <see cref="Model.Order"/>, in that order.</summary>
    public Symbol[] InOrder(IEnumerable<int> slots)
    {
        IEnumerable<int> all = slots.Select(slot => _ranks[slot]);
        int[] ranks = [.. all.Where(rank => rank >= 0)];
        Array.Sort(ranks);
        return Array.ConvertAll(ranks, rank => _model.Order[rank]);
    }
}
