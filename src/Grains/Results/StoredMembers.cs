using System.Runtime.InteropServices;

namespace ZikaCluster.Grains.Results;

internal static class StoredMembers
{
    /// <summary>One of the blocks that a fit stores in place of members. Null if it has none such.</summary>
    public static async Task<Chunk?> ReadBlock(this IComputationStore store, string fit, int block) =>
        (await store.ReadMembers(fit, block, block + 1)).FirstOrDefault(chunk => chunk.Position == block);

    /// <summary>The scalars of some members, who have so many each. Null unless they are all stored.</summary>
    public static async Task<double[]?> ReadScalars(
        this IComputationStore store,
        string computation,
        int first,
        int count,
        int scalars
    )
    {
        List<double> values = new(count * scalars);
        foreach (Chunk chunk in await store.ReadMembers(computation, first, first + count))
        {
            ReadOnlySpan<double> stored = MemoryMarshal.Cast<byte, double>(chunk.Data.Span);
            long unwanted = Math.Max(0, first - chunk.Position) * scalars;
            stored = stored[(int)Math.Min(stored.Length, unwanted)..];
            int missing = (count * scalars) - values.Count;
            values.AddRange(stored[..Math.Min(stored.Length, missing)]);
        }

        return values.Count == count * scalars ? [.. values] : null;
    }
}
