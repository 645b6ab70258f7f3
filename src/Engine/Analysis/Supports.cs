namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// The sets of compartments that can be occupied together: all that infection reaches from each place, and their unions.
/// </summary>
internal static class Supports
{
    private const int MostSupports = 32;
    private const double SmallShare = 1e-3;

    /// <summary>The largest come first.</summary>
    public static int[][] Of(Dynamics dynamics, double[] diseaseFree, double[] scales)
    {
        int[] healthy = Array.FindAll(dynamics.Uninfected, i => diseaseFree[i] > 0);
        List<int[]> supports = [];
        foreach (int seed in dynamics.Infected.TakeWhile(_ => supports.Count < MostSupports))
        {
            Add(Reach(dynamics, scales, [.. healthy, seed]));
        }

        for (int next = 1; next < supports.Count && supports.Count < MostSupports; next++)
        {
            foreach (int[] other in supports[..next])
            {
                Add(Reach(dynamics, scales, [.. other, .. supports[next]]));
            }
        }

        Add(Reach(dynamics, scales, healthy));
        Add(Vectors.Indices(dynamics.Count));
        return [.. supports.OrderByDescending(support => support.Length)];

        void Add(int[] support)
        {
            if (!supports.Any(known => known.SequenceEqual(support)))
            {
                supports.Add(support);
            }
        }
    }

    /// <summary>The seeds, and every compartment that fills once they are occupied.</summary>
    private static int[] Reach(Dynamics dynamics, double[] scales, int[] seeds)
    {
        int[] all = Vectors.Indices(dynamics.Count);
        SortedSet<int> support = [.. seeds];
        for (int before = -1; before < support.Count;)
        {
            before = support.Count;
            double[] state = new double[all.Length];
            foreach (int i in support)
            {
                state[i] = scales[i] * SmallShare;
            }

            double[] change = dynamics.Change(state);
            support.UnionWith(all.Where(i => change[i] > 0));
        }

        return [.. support];
    }
}
