namespace ZikaCluster.Models.Resolution;

/// <summary>The strongly connected components of a graph of compartments (Tarjan 1972).</summary>
internal static class StrongComponents
{
    /// <summary>Neighbours that are not among the nodes are left out. Each component is ordered by slot.</summary>
    public static List<Symbol[]> Of(Symbol[] nodes, Func<Symbol, IEnumerable<Symbol>> neighbours)
    {
        List<Symbol[]> components = [];
        HashSet<Symbol> unplaced = [.. nodes];
        Dictionary<Symbol, int> depthOf = [];
        List<Symbol> path = [];
        foreach (Symbol node in nodes.Where(unplaced.Contains))
        {
            Visit(node);
        }

        return components;

        // Returns the least depth that the node leads back to.
        int Visit(Symbol node)
        {
            int depth = path.Count;
            int least = depth;
            depthOf[node] = depth;
            path.Add(node);
            foreach (Symbol next in neighbours(node).Where(unplaced.Contains))
            {
                least = Math.Min(least, depthOf.TryGetValue(next, out int known) ? known : Visit(next));
            }

            if (least == depth)
            {
                components.Add([.. path[depth..].OrderBy(member => member.Slot)]);
                unplaced.ExceptWith(path[depth..]);
                path.RemoveRange(depth, path.Count - depth);
            }

            return least;
        }
    }
}
