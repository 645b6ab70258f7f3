namespace ZikaCluster.Models.Resolution;

/// <summary>The strongly connected components of a graph of symbols (Tarjan 1972).</summary>
internal static class StrongComponents
{
    /// <summary>
    /// Neighbours that are not among the nodes are left out. Each component is ordered by slot. The search keeps its own stack,
    /// as a path may lead through every town.
    /// </summary>
    public static List<Symbol[]> Of(Symbol[] nodes, Func<Symbol, IEnumerable<Symbol>> neighbours)
    {
        List<Symbol[]> components = [];
        HashSet<Symbol> unplaced = [.. nodes];
        Dictionary<Symbol, int> depthOf = [];
        List<Symbol> path = [];
        Stack<Visit> visits = [];
        foreach (Symbol node in nodes.Where(unplaced.Contains))
        {
            Open(node);
            while (visits.TryPeek(out Visit? top))
            {
                if (!top.Neighbours.MoveNext())
                {
                    Close(visits.Pop());
                }
                else if (depthOf.TryGetValue(top.Neighbours.Current, out int depth))
                {
                    top.Least = Math.Min(top.Least, depth);
                }
                else
                {
                    Open(top.Neighbours.Current);
                }
            }
        }

        return components;

        void Open(Symbol node)
        {
            visits.Push(new Visit(path.Count, neighbours(node).Where(unplaced.Contains).GetEnumerator()));
            depthOf[node] = path.Count;
            path.Add(node);
        }

        void Close(Visit visit)
        {
            if (visit.Least < visit.Depth)
            {
                visits.Peek().Least = Math.Min(visits.Peek().Least, visit.Least);
                return;
            }

            List<Symbol> members = path[visit.Depth..];
            components.Add([.. members.OrderBy(member => member.Slot)]);
            unplaced.ExceptWith(members);
            path.RemoveRange(visit.Depth, members.Count);
        }
    }

    /// <summary>The groups that some links join, either way round. A link with a missing end joins nothing.</summary>
    public static List<Symbol[]> Joined(Symbol[] nodes, IEnumerable<(Symbol? One, Symbol? Other)> links)
    {
        List<(Symbol From, Symbol To)> bothWays = [];
        foreach ((Symbol? one, Symbol? other) in links)
        {
            if (one is not null && other is not null)
            {
                bothWays.Add((one, other));
                bothWays.Add((other, one));
            }
        }

        ILookup<Symbol, Symbol> neighbours = bothWays.ToLookup(link => link.From, link => link.To);
        return Of(nodes, node => neighbours[node]);
    }

    private sealed record Visit(int Depth, IEnumerator<Symbol> Neighbours)
    {
        /// <summary>The least depth that the node leads back to.</summary>
        public int Least { get; set; } = Depth;
    }
}
