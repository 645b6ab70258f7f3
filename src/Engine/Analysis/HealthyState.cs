namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Guesses the state before infection came: everyone goes back along the flows to the susceptible compartment that they
/// came from. No one crosses to a place or a class that no flow joins to theirs.
/// </summary>
internal sealed class HealthyState
{
    private readonly ModelDerivatives _calculus;
    private readonly Model _model;
    private readonly int[][] _origins;

    public HealthyState(ModelDerivatives calculus)
    {
        (_calculus, _model) = (calculus, calculus.Model);
        HashSet<Symbol?> drawnFrom = [.. _model.Flows.Where(_model.Infection.Holds).Select(flow => flow.From)];
        Sources = [.. calculus.Groups.All.Select(group => group.Where(IsSource).ToArray())];
        _origins = new int[_model.Compartments.Length][];
        ILookup<Symbol?, Symbol?> upstream = _model.Flows.ToLookup(flow => flow.To, flow => flow.From);
        foreach ((int[] group, int[] sources) in calculus.Groups.All.Zip(Sources))
        {
            foreach (int i in group)
            {
                _origins[i] = OriginsOf(i, group, sources, upstream);
            }
        }

        bool IsSource(int i) => drawnFrom.Contains(_model.Compartments[i]) && !_model.Infection.Holds(_model.Compartments[i]);
    }

    /// <summary>For each group, the compartments that infection draws from.</summary>
    public int[][] Sources { get; }

    /// <summary>The compartments that hold someone who could have come from more than one place.</summary>
    public int[] InDoubt(double[] initial) => [.. Enumerable.Range(0, initial.Length).Where(i => initial[i] > 0 && _origins[i].Length > 1)];

    public int[] OriginsOf(int compartment) => _origins[compartment];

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
                state[origin] += initial[i] * (total > 0 ? initial[origin] / total : 1.0 / origins.Length);
            }
        }

        return state;
    }

    private int[] OriginsOf(int compartment, int[] group, int[] sources, ILookup<Symbol?, Symbol?> upstream)
    {
        HashSet<int> unseen = [.. group.Where(i => i != compartment)];
        for (int[] level = [compartment]; level.Length > 0;)
        {
            if (level.Intersect(sources).Order().ToArray() is { Length: > 0 } nearest)
            {
                return nearest;
            }

            IEnumerable<Symbol> before = level.SelectMany(i => upstream[_model.Compartments[i]]).OfType<Symbol>();
            level = [.. before.Select(_calculus.IndexOf).Where(unseen.Remove)];
        }

        return _model.Infection.Holds(_model.Compartments[compartment]) ? sources : [compartment];
    }
}
