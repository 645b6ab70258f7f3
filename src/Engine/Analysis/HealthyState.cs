namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// The state before infection came, as the model states it or as a guess. In the guess, everyone goes back along the flows to
/// the susceptible compartment that they came from. No one crosses to a place or a class that no flow joins to theirs.
/// </summary>
internal sealed class HealthyState
{
    private readonly Model _model;
    private readonly Symbol[] _changed;
    private readonly int[][] _origins;

    // For each group, the compartments that infection draws from.
    private readonly List<int[]> _sources = [];

    public HealthyState(ModelDerivatives derivatives)
    {
        _model = derivatives.Model;
        _changed = _model.Of(SymbolKind.Changed);
        _origins = new int[_model.Compartments.Length][];
        IsStated = _model.Compartments.Any(compartment => compartment.DiseaseFree is not null);
        HashSet<Symbol?> drawnFrom = [.. _model.InfectionFlows().Select(flow => flow.From)];
        drawnFrom.RemoveWhere(_model.Infection.Holds);
        ILookup<Symbol?, Symbol?> upstream = _model.Flows.ToLookup(flow => flow.To, flow => flow.From);
        foreach (int[] group in derivatives.Groups.All)
        {
            int[] sources = Array.FindAll(group, i => drawnFrom.Contains(_model.Compartments[i]));
            _sources.Add(sources);
            foreach (int i in group)
            {
                _origins[i] = OriginsOf(i, group, sources, upstream);
            }
        }
    }

    /// <summary>True if the model gives the state with <c>disease_free</c>.</summary>
    public bool IsStated { get; }

    /// <summary>The compartments that hold someone who could have come from more than one place.</summary>
    public int[] InDoubt(double[] initial) =>
        Vectors.Indices(initial.Length, i => initial[i] > 0 && _origins[i].Length > 1);

    public int[] OriginsOf(int compartment) => _origins[compartment];

    /// <summary>A susceptible compartment of each group that had susceptibles at first, and has none in the state.</summary>
    public IEnumerable<Symbol> Emptied(double[] initial, double[] state)
    {
        foreach (int[] sources in _sources)
        {
            bool wasOccupied = sources.Any(i => initial[i] > 0);
            if (wasOccupied && sources.All(i => state[i] == 0))
            {
                yield return _model.Compartments[sources[0]];
            }
        }
    }

    public double[] Stated(ReadOnlySpan<double> dayZero)
    {
        double[] slots = [.. dayZero];
        foreach (Symbol changed in _changed)
        {
            slots[_model.Find(changed.Name)!.Slot] = slots[changed.Slot];
        }

        return Array.ConvertAll(_model.Compartments, compartment => compartment.DiseaseFree?.Evaluate(slots) ?? 0);
    }

    /// <summary>Those in doubt are shared out as their origins are at the start, or all go to one that is favoured.</summary>
    public double[] Guess(double[] initial, int favoured = -1)
    {
        double[] state = new double[initial.Length];
        for (int i = 0; i < initial.Length; i++)
        {
            int[] origins = _origins[i].Contains(favoured) ? [favoured] : _origins[i];
            double total = origins.Sum(origin => initial[origin]);
            foreach (int origin in origins)
            {
                double share = total > 0 ? initial[origin] / total : 1.0 / origins.Length;
                state[origin] += initial[i] * share;
            }
        }

        return state;
    }

    // A breadth-first search against the flows, to the nearest sources.
    private int[] OriginsOf(int compartment, int[] group, int[] sources, ILookup<Symbol?, Symbol?> upstream)
    {
        HashSet<int> unseen = [.. group.Where(i => i != compartment)];
        for (int[] level = [compartment]; level.Length > 0;)
        {
            int[] nearest = [.. level.Intersect(sources).Order()];
            if (nearest.Length > 0)
            {
                return nearest;
            }

            IEnumerable<Symbol?> before = _model.CompartmentsAt(level).SelectMany(one => upstream[one]);
            level = [.. before.OfType<Symbol>().Select(_model.IndexOf).Where(unseen.Remove)];
        }

        return _model.Infection.Holds(_model.Compartments[compartment]) ? sources : [compartment];
    }
}
