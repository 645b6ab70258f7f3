using System.Runtime.InteropServices;

namespace ZikaCluster.Grains.Results;

internal static class StoredMembers
{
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
            stored = stored[(int)Math.Min(stored.Length, Math.Max(0, first - chunk.Position) * scalars)..];
            values.AddRange(stored[..Math.Min(stored.Length, (count * scalars) - values.Count)]);
        }

        return values.Count == count * scalars ? [.. values] : null;
    }
}
