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

    /// <summary>The keys of as many values as fill one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Of<T>(double* values)
    {
        Vector512<long> first = Vector512.Load((long*)values);
        return typeof(T) == typeof(long)
            ? Ordered(first, (long)ExponentBits << 32, long.MaxValue, 63).As<long, T>()
            : Ordered(Vector512.Narrow(first >>> 32, Vector512.Load((long*)values + 8) >>> 32), ExponentBits, int.MaxValue, 31)
                .As<int, T>();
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
        return Vector512.ConditionalSelect(isUndefined, Vector512.Create(largest), bits ^ ((bits >> signBit) >>> 1));
    }
}
