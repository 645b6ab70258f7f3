using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// The order in which a range's members run: along Morton's (1966) curve through their draws. Neighbours take nearly the same
/// steps, so a bundle's lanes finish together, and its branches repeat.
/// </summary>
internal static class MemberOrder
{
    private const int Bits = 12;
    private const int Cells = 1 << Bits;

    /// <summary>Members before <paramref name="firstFree"/> come first, in their own order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Of(Sampler sampler, int first, int end, int firstFree)
    {
        // A counting sort by each member's cell on the curve.
        int dimensions = Math.Min(sampler.Distributions, Bits);
        int[] cells = new int[end - first];
        int[] starts = new int[Cells + 1];
        int[] order = new int[end - first];
        Span<int> levels = stackalloc int[dimensions];
        for (int member = first; member < end; member++)
        {
            int cell = member >= firstFree && dimensions > 0 ? CellOf(sampler, member, levels) : 0;
            cells[member - first] = cell;
            starts[cell + 1]++;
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

    // Takes the leading bit of each dimension's level in turn, then the next bit of each, and so on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(Sampler sampler, int member, Span<int> levels)
    {
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = (int)(sampler.LevelOf(member, i) * Cells);
        }

        int cell = 0;
        int dimension = 0;
        for (int bit = 0; bit < Bits; bit++)
        {
            levels[dimension] *= 2;
            cell = (2 * cell) + ((levels[dimension] >> Bits) & 1);
            dimension = dimension + 1 == levels.Length ? 0 : dimension + 1;
        }

        return cell;
    }
}
