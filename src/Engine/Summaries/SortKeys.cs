using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Doubles as integers in the same order. A long keeps every bit. An int keeps the upper half, which is every decade
/// to one part in a million, and sorts twice as many at once. What is not finite gets the largest key.
/// </summary>
internal static unsafe class SortKeys
{
    private const int ExponentBits = 0x7FF0_0000;
    private const long LongExponentBits = (long)ExponentBits << 32;

    /// <summary>For each member, the keys of as many of its values as fill one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(ReadOnlySpan<nint> members, nint offset, Vector512<T>* keys)
    {
        Vector512<uint> highest = Vector512<uint>.Zero;
        Vector512<T>* key = keys;
        foreach (nint member in members)
        {
            Vector512<long> bits = Vector512.Load((long*)member + offset);
            if (typeof(T) == typeof(long))
            {
                *key++ = Ordered(bits, LongExponentBits, long.MaxValue, signBit: 63).As<long, T>();
                continue;
            }

            // Interleaving two vectors' upper halves takes no shuffle.
            bits = Vector512.ConditionalSelect(
                Vector512.Create(-1L << 32),
                Vector512.Load((long*)member + offset + 8),
                bits >>> 32
            );
            highest = Vector512.Max(highest, bits.AsUInt32());
            *key++ = bits.As<long, T>();
        }

        // Most values are finite and not negative, and their bits are in order as they stand.
        bool needsOrdering = Vector512.GreaterThanOrEqualAny(highest, Vector512.Create((uint)ExponentBits));
        for (; needsOrdering && keys < key; keys++)
        {
            Vector512<int> halves = keys->As<T, int>();
            *keys = Ordered(halves, ExponentBits, int.MaxValue, signBit: 31).As<int, T>();
        }
    }

    /// <summary>Which of a vector's values has its key in a lane.</summary>
    public static int CellOf<T>(int lane)
    {
        int interleaved = (lane / 2) + (8 * (lane % 2));
        return typeof(T) == typeof(long) ? lane : interleaved;
    }

    /// <summary>NaN for the largest key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ValueOf<T>(long key)
    {
        int signBit = typeof(T) == typeof(long) ? 63 : 31;
        long magnitude = key < 0 ? ~key : key;
        double size = BitConverter.Int64BitsToDouble(magnitude << (63 - signBit));
        return key < 0 ? 0 - size : size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Ordered<T>(Vector512<T> bits, T exponent, T largest, int signBit)
    {
        Vector512<T> isUndefined = Vector512.Equals(bits & Vector512.Create(exponent), Vector512.Create(exponent));

        // A negative number has all but its sign flipped, so that a greater size sorts lower.
        Vector512<T> flipped = bits ^ ((bits >> signBit) >>> 1);
        return Vector512.ConditionalSelect(isUndefined, Vector512.Create(largest), flipped);
    }
}
