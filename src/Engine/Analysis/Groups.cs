namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Divides the compartments into those that count the same kind of thing: the model's populations, largest first, and
/// then whatever flows join among the rest.
/// </summary>
internal sealed class Groups
{
    public Groups(Model model)
    {
        List<Symbol> compartments = [.. model.Compartments];
        HashSet<Symbol> left = [.. compartments];
        List<Symbol[]> groups =
        [
            .. model
                .Of(SymbolKind.Population)
                .Select(model.MembersOf)
                .OrderByDescending(members => members.Count())
                .Select(members => members.Where(left.Remove).ToArray()),
        ];
        ILookup<Symbol, Symbol> neighbours = model
            .Flows.Where(flow => flow is { From: not null, To: not null })
            .SelectMany(flow => new[] { (flow.From!, flow.To!), (flow.To!, flow.From!) })
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        foreach (Symbol first in compartments.Where(left.Remove))
        {
            List<Symbol> joined = [first];
            for (int next = 0; next < joined.Count; next++)
            {
                joined.AddRange([.. neighbours[joined[next]].Where(left.Remove)]);
            }

            groups.Add([.. joined]);
        }

        All =
        [
            .. groups
                .Where(group => group.Length > 0)
                .Select(group => group.Select(member => compartments.IndexOf(member)).ToArray()),
        ];
    }

    /// <summary>Each is a list of compartments, by index.</summary>
    public IReadOnlyList<int[]> All { get; }

    /// <summary>For each compartment, the size of its group in the largest of some states; 1 if that is nothing.</summary>
    public double[] Scales(params double[][] states)
    {
        double[] scales = new double[states[0].Length];
        foreach (int[] group in All)
        {
            double total = states.Max(state => group.Sum(i => Math.Abs(state[i])));
            Array.ForEach(group, i => scales[i] = total > 0 ? total : 1);
        }

        return scales;
    }
}
