using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Doubles as integers in the same order. A long keeps every bit. An int keeps the upper half, which is every decade
/// to one part in a million, and sorts twice as many at once. What is not finite gets the largest key.
/// </summary>
internal static unsafe class SortKeys
{
    private const int ExponentBits = 0x7FF0_0000;
    private const long LongExponentBits = (long)ExponentBits << 32;
    private const int DoublesInLine = KeyLine.Bytes / sizeof(double);

    /// <summary>For each member, the keys of as many of its values as fill one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(ReadOnlySpan<nint> members, nint offset, KeyLine* lines)
    {
        Vector<uint> highest = Vector<uint>.Zero;
        long* keys = (long*)lines;
        foreach (nint member in members)
        {
            long* values = (long*)member + offset;
            for (int part = 0; part < DoublesInLine; part += Vector<long>.Count)
            {
                Vector<long> bits = Vector.Load(values + part);
                if (typeof(T) == typeof(long))
                {
                    Ordered(bits, LongExponentBits, long.MaxValue, signBit: 63).Store(keys + part);
                    continue;
                }

                // Interleaving two vectors' upper halves takes no shuffle.
                bits =
                    Vector.ConditionalSelect(Vector.Create(-1L << 32), Vector.Load(values + part + DoublesInLine), bits >>> 32);
                highest = Vector.Max(highest, Vector.AsVectorUInt32(bits));
                bits.Store(keys + part);
            }

            keys += DoublesInLine;
        }

        // Most values are finite and not negative, and their bits are in order as they stand.
        bool needsOrdering = Vector.GreaterThanOrEqualAny(highest, Vector.Create((uint)ExponentBits));
        for (int* halves = (int*)lines; needsOrdering && halves < keys; halves += Vector<int>.Count)
        {
            Ordered(Vector.Load(halves), ExponentBits, int.MaxValue, signBit: 31).Store(halves);
        }
    }

    /// <summary>Which of a line's values has its key in a lane.</summary>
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
    private static Vector<T> Ordered<T>(Vector<T> bits, T exponent, T largest, int signBit)
    {
        Vector<T> isUndefined = Vector.Equals(bits & Vector.Create(exponent), Vector.Create(exponent));

        // A negative number has all but its sign flipped, so that a greater size sorts lower.
        Vector<T> flipped = bits ^ ((bits >> signBit) >>> 1);
        return Vector.ConditionalSelect(isUndefined, Vector.Create(largest), flipped);
    }
}
