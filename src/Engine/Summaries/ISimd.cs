using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Vectors of one width, so that a hot loop is written once and runs at the processor's own. <c>Vector&lt;T&gt;</c> stops at 256
/// bits, and a wider type than the processor has is emulated slowly.
/// </summary>
internal interface ISimd<TVector>
{
    /// <summary>Leaves the lesser of each lane in one, and the greater in the other.</summary>
    static abstract void Order(ref TVector low, ref TVector high);

    /// <summary>Adds a value's difference from the origin, and its square, and widens the extremes to hold it.</summary>
    static abstract void Gather(ref Sums<TVector> sums, TVector value);

    static abstract bool IsFinite(TVector value);
}

/// <summary>Sums of differences from one of the values lose no digits to a large mean.</summary>
internal struct Sums<TVector>
{
    public TVector Origin;
    public TVector Sum;
    public TVector Squares;
    public TVector Min;
    public TVector Max;
}

internal readonly struct Simd512<T> : ISimd<Vector512<T>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Order(ref Vector512<T> low, ref Vector512<T> high) =>
        (low, high) = (Vector512.Min(low, high), Vector512.Max(low, high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ref Sums<Vector512<T>> sums, Vector512<T> value)
    {
        Vector512<T> difference = value - sums.Origin;
        sums.Sum += difference;
        sums.Squares += difference * difference;
        sums.Min = Vector512.MinNative(sums.Min, value);
        sums.Max = Vector512.MaxNative(sums.Max, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(Vector512<T> value) => value - value == Vector512<T>.Zero;
}

internal readonly struct Simd256<T> : ISimd<Vector256<T>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Order(ref Vector256<T> low, ref Vector256<T> high) =>
        (low, high) = (Vector256.Min(low, high), Vector256.Max(low, high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ref Sums<Vector256<T>> sums, Vector256<T> value)
    {
        Vector256<T> difference = value - sums.Origin;
        sums.Sum += difference;
        sums.Squares += difference * difference;
        sums.Min = Vector256.MinNative(sums.Min, value);
        sums.Max = Vector256.MaxNative(sums.Max, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(Vector256<T> value) => value - value == Vector256<T>.Zero;
}

internal readonly struct Simd128<T> : ISimd<Vector128<T>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Order(ref Vector128<T> low, ref Vector128<T> high) =>
        (low, high) = (Vector128.Min(low, high), Vector128.Max(low, high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ref Sums<Vector128<T>> sums, Vector128<T> value)
    {
        Vector128<T> difference = value - sums.Origin;
        sums.Sum += difference;
        sums.Squares += difference * difference;
        sums.Min = Vector128.MinNative(sums.Min, value);
        sums.Max = Vector128.MaxNative(sums.Max, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(Vector128<T> value) => value - value == Vector128<T>.Zero;
}
