namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Divides the compartments into those that count the same kind of thing: the model's populations, largest first, and
/// then whatever flows join among the rest.
/// </summary>
internal sealed class Groups
{
    /// <summary>A group this small counts shares, not heads.</summary>
    public const double MostForShares = 10;

    public Groups(Model model)
    {
        HashSet<Symbol> left = [.. model.Compartments];
        List<List<Symbol>> groups = [];
        IEnumerable<IEnumerable<Symbol>> populations = model.Of(SymbolKind.Population).Select(model.MembersOf);
        foreach (IEnumerable<Symbol> members in populations.OrderByDescending(members => members.Count()))
        {
            groups.Add([.. members.Where(left.Remove)]);
        }

        ILookup<Symbol, Symbol> neighbours = Links(model)
            .ToLookup(link => link.One, link => link.Other);
        foreach (Symbol first in model.Compartments.Where(left.Remove))
        {
            List<Symbol> joined = [first];
            for (int next = 0; next < joined.Count; next++)
            {
                joined.AddRange([.. neighbours[joined[next]].Where(left.Remove)]);
            }

            groups.Add(joined);
        }

        groups.RemoveAll(group => group.Count == 0);
        All = groups.ConvertAll(group => group.Select(model.IndexOf).ToArray());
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

    /// <summary>The two ends of each flow within the model, both ways round.</summary>
    public static IEnumerable<(Symbol One, Symbol Other)> Links(Model model)
    {
        foreach (Flow flow in model.Flows)
        {
            if (flow is { From: { } from, To: { } to })
            {
                yield return (from, to);
                yield return (to, from);
            }
        }
    }
}
