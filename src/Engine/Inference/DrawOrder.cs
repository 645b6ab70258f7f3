namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Orders the draws so that the first so many, however few, spread over each distribution as all of them do. Of a window of
/// draws, the next is the one whose quantile bins have been used least.
/// </summary>
internal static class DrawOrder
{
    private const int Bins = 40;
    private const int Window = 256;

    public static Particles Spread(Particles draws)
    {
        int[] bins = new int[draws.Points.Length];
        int[] used = new int[draws.Dimensions * Bins];
        int[] order = [.. Enumerable.Range(0, draws.Count)];
        for (int dimension = 0; dimension < draws.Dimensions; dimension++)
        {
            int[] ranked = [.. order];
            Array.Sort(draws.Column(dimension), ranked);
            for (int rank = 0; rank < ranked.Length; rank++)
            {
                int bin = (int)((long)rank * Bins / ranked.Length);
                bins[(ranked[rank] * draws.Dimensions) + dimension] = (dimension * Bins) + bin;
            }
        }

        for (int next = 0; next < order.Length; next++)
        {
            ReadOnlySpan<int> window = order.AsSpan(next, Math.Min(Window, order.Length - next));
            int best = next + LeastUsed(window, bins, used, draws.Dimensions);
            (order[next], order[best]) = (order[best], order[next]);
            foreach (int bin in bins.AsSpan(order[next] * draws.Dimensions, draws.Dimensions))
            {
                used[bin]++;
            }
        }

        return draws.Pick(order);
    }

    private static int LeastUsed(ReadOnlySpan<int> candidates, int[] bins, int[] used, int dimensions)
    {
        (int Place, int Uses) best = (0, int.MaxValue);
        for (int place = 0; place < candidates.Length; place++)
        {
            int uses = 0;
            foreach (int bin in bins.AsSpan(candidates[place] * dimensions, dimensions))
            {
                uses += used[bin];
            }

            best = uses < best.Uses ? (place, uses) : best;
        }

        return best.Place;
    }
}
