using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Batcher's (1968) bitonic sort on an array of vectors, which sorts every lane at once and has no branch on the data.
/// Up to three layers of the network are done for each trip through memory.
/// </summary>
internal static unsafe class SortingNetwork<T>
    where T : unmanaged
{
    public const int Smallest = 8;

    /// <summary>
    /// The count is a power of two, at least <see cref="Smallest"/>. Runs of the given length are in order already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Vector512<T>* items, int count, int sortedRun)
    {
        for (int start = 0; sortedRun < Smallest && start < count; start += Smallest)
        {
            SortEight(items + start);
        }

        for (int size = 2 * Math.Max(sortedRun, Smallest); size <= count; size *= 2)
        {
            for (int start = 0; start < count; start += size)
            {
                Merge(items + start, size);
            }
        }
    }

    /// <summary>All in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SortSixteen(Vector512<T>* items)
    {
        Vector512<T> a = items[0],
            b = items[1],
            c = items[2],
            d = items[3],
            e = items[4],
            f = items[5],
            g = items[6],
            h = items[7];
        Vector512<T> i = items[8],
            j = items[9],
            k = items[10],
            l = items[11],
            m = items[12],
            n = items[13],
            o = items[14],
            p = items[15];
        SortEight(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        SortEight(ref p, ref o, ref n, ref m, ref l, ref k, ref j, ref i);
        OrderFour(ref a, ref b, ref c, ref d, ref i, ref j, ref k, ref l);
        OrderFour(ref e, ref f, ref g, ref h, ref m, ref n, ref o, ref p);
        CleanEight(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        CleanEight(ref i, ref j, ref k, ref l, ref m, ref n, ref o, ref p);
        (items[0], items[1], items[2], items[3], items[4], items[5], items[6], items[7]) = (a, b, c, d, e, f, g, h);
        (items[8], items[9], items[10], items[11], items[12], items[13], items[14], items[15]) = (i, j, k, l, m, n, o, p);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortEight(Vector512<T>* items)
    {
        Vector512<T> a = items[0],
            b = items[1],
            c = items[2],
            d = items[3],
            e = items[4],
            f = items[5],
            g = items[6],
            h = items[7];
        SortEight(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        (items[0], items[1], items[2], items[3], items[4], items[5], items[6], items[7]) = (a, b, c, d, e, f, g, h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortEight(
        ref Vector512<T> a,
        ref Vector512<T> b,
        ref Vector512<T> c,
        ref Vector512<T> d,
        ref Vector512<T> e,
        ref Vector512<T> f,
        ref Vector512<T> g,
        ref Vector512<T> h
    )
    {
        OrderFour(ref a, ref d, ref h, ref e, ref b, ref c, ref g, ref f);
        CleanFour(ref a, ref b, ref c, ref d);
        CleanFour(ref h, ref g, ref f, ref e);
        CleanEight(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge(Vector512<T>* items, nint size)
    {
        // The first layer meets the upper half in reverse, which spares turning it round.
        nint gap = size / 8;
        for (Vector512<T>* low = items, high = items + size - 1; low < items + gap; low++, high--)
        {
            Vector512<T> a = low[0],
                b = low[gap],
                c = low[2 * gap],
                d = low[3 * gap];
            Vector512<T> e = high[0],
                f = high[-gap],
                g = high[-2 * gap],
                h = high[-3 * gap];
            OrderFour(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
            CleanFour(ref a, ref b, ref c, ref d);
            CleanFour(ref h, ref g, ref f, ref e);
            (low[0], low[gap], low[2 * gap], low[3 * gap], high[0], high[-gap], high[-2 * gap], high[-3 * gap]) = (
                a,
                b,
                c,
                d,
                e,
                f,
                g,
                h
            );
        }

        for (; gap >= 8; gap /= 8)
        {
            CleanByEights(items, items + size, gap / 8);
        }

        for (Vector512<T>* p = items; gap == 4 && p < items + size; p += 4)
        {
            Vector512<T> a = p[0],
                b = p[1],
                c = p[2],
                d = p[3];
            CleanFour(ref a, ref b, ref c, ref d);
            (p[0], p[1], p[2], p[3]) = (a, b, c, d);
        }

        for (Vector512<T>* p = items; gap == 2 && p < items + size; p += 2)
        {
            Order(ref p[0], ref p[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CleanByEights(Vector512<T>* items, Vector512<T>* end, nint gap)
    {
        for (; items < end; items += 8 * gap)
        {
            for (Vector512<T>* p = items, q = items + (4 * gap); p < items + gap; p++, q++)
            {
                Vector512<T> a = p[0],
                    b = p[gap],
                    c = p[2 * gap],
                    d = p[3 * gap],
                    e = q[0],
                    f = q[gap],
                    g = q[2 * gap],
                    h = q[3 * gap];
                CleanEight(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
                (p[0], p[gap], p[2 * gap], p[3 * gap], q[0], q[gap], q[2 * gap], q[3 * gap]) = (a, b, c, d, e, f, g, h);
            }
        }
    }

    // To clean is to sort values that first rise and then fall.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CleanEight(
        ref Vector512<T> a,
        ref Vector512<T> b,
        ref Vector512<T> c,
        ref Vector512<T> d,
        ref Vector512<T> e,
        ref Vector512<T> f,
        ref Vector512<T> g,
        ref Vector512<T> h
    )
    {
        OrderFour(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        CleanFour(ref a, ref b, ref c, ref d);
        CleanFour(ref e, ref f, ref g, ref h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CleanFour(ref Vector512<T> a, ref Vector512<T> b, ref Vector512<T> c, ref Vector512<T> d)
    {
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref a, ref b);
        Order(ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref Vector512<T> low, ref Vector512<T> high) =>
        (low, high) = (Vector512.Min(low, high), Vector512.Max(low, high));

    // Each of the first four with its place in the second four.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OrderFour(
        ref Vector512<T> a,
        ref Vector512<T> b,
        ref Vector512<T> c,
        ref Vector512<T> d,
        ref Vector512<T> e,
        ref Vector512<T> f,
        ref Vector512<T> g,
        ref Vector512<T> h
    )
    {
        Order(ref a, ref e);
        Order(ref b, ref f);
        Order(ref c, ref g);
        Order(ref d, ref h);
    }
}
