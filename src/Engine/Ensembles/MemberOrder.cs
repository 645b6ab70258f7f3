using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// The order in which a piece's members run: along Morton's (1966) curve through their draws. Neighbours take nearly the same
/// steps, so a bundle's lanes finish together, and its branches repeat.
/// </summary>
internal static class MemberOrder
{
    private const int Bits = 12;

    /// <summary>Members before <paramref name="firstFree"/> come first, in their own order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Of(Sampler sampler, int first, int end, int firstFree)
    {
        int dimensions = Math.Min(sampler.Distributions, Bits);
        int[] cells = new int[end - first],
            starts = new int[(1 << Bits) + 1],
            order = new int[end - first];
        Span<int> levels = stackalloc int[Bits];
        for (int member = first; member < end; member++)
        {
            int cell = 0;
            for (int bit = 0, dimension = 0; bit < Bits && dimensions > 0 && member >= firstFree; bit++)
            {
                int rest = 2 * (bit < dimensions ? (int)(sampler.LevelOf(member, dimension) * (1 << Bits)) : levels[dimension]);
                (cell, levels[dimension]) = ((2 * cell) + ((rest >> Bits) & 1), rest);
                dimension = dimension + 1 == dimensions ? 0 : dimension + 1;
            }

            starts[1 + (cells[member - first] = cell)]++;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        for (int member = first; member < end; member++)
        {
            order[starts[cells[member - first]]++] = member;
        }

        return order;
    }
}
