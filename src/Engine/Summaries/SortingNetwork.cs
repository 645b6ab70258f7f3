using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Batcher's (1968) bitonic sort, which sorts every lane of a vector at once and has no branch on the data. Up to three layers
/// of the network are done for each trip through memory.
/// </summary>
internal static unsafe class SortingNetwork<TVector, TSimd>
    where TVector : unmanaged
    where TSimd : ISimd<TVector>
{
    private const int Smallest = KeyLine.Smallest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(KeyLine* lines, int count, int sortedRun)
    {
        for (int offset = 0; offset < KeyLine.Bytes; offset += sizeof(TVector))
        {
            var items = (KeyLine*)((byte*)lines + offset);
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
    }

    // The shortest network for eight, of 19 exchanges (Knuth 1998, 5.3.4).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortEight(KeyLine* items)
    {
        Load(items, 1, out TVector a, out TVector b, out TVector c, out TVector d);
        Load(items + 4, 1, out TVector e, out TVector f, out TVector g, out TVector h);
        OrderTwo(ref a, ref b, ref c, ref d);
        OrderTwo(ref e, ref f, ref g, ref h);
        OrderTwo(ref a, ref b, ref e, ref f);
        OrderTwo(ref c, ref d, ref g, ref h);
        OrderTwo(ref a, ref c, ref b, ref d);
        OrderTwo(ref e, ref g, ref f, ref h);
        OrderTwo(ref c, ref d, ref e, ref f);
        OrderTwo(ref b, ref d, ref e, ref g);
        OrderTwo(ref b, ref d, ref c, ref e);
        TSimd.Order(ref f, ref g);
        Store(items, 1, a, b, c, d);
        Store(items + 4, 1, e, f, g, h);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge(KeyLine* items, nint size)
    {
        // The first layer meets the upper half in reverse, which spares turning it round.
        nint gap = size / 8;
        for (KeyLine* low = items, high = items + size - 1; low < items + gap; low++, high--)
        {
            Load(low, gap, out TVector a, out TVector b, out TVector c, out TVector d);
            Load(high, -gap, out TVector e, out TVector f, out TVector g, out TVector h);
            OrderTwo(ref a, ref b, ref e, ref f);
            OrderTwo(ref c, ref d, ref g, ref h);
            CleanFour(ref a, ref b, ref c, ref d);
            CleanFour(ref h, ref g, ref f, ref e);
            Store(low, gap, a, b, c, d);
            Store(high, -gap, e, f, g, h);
        }

        for (; gap >= 8; gap /= 8)
        {
            CleanByEights(items, items + size, gap / 8);
        }

        for (KeyLine* four = items; gap == 4 && four < items + size; four += 4)
        {
            Load(four, 1, out TVector a, out TVector b, out TVector c, out TVector d);
            CleanFour(ref a, ref b, ref c, ref d);
            Store(four, 1, a, b, c, d);
        }

        for (KeyLine* pair = items; gap == 2 && pair < items + size; pair += 2)
        {
            TSimd.Order(ref *(TVector*)pair, ref *(TVector*)(pair + 1));
        }
    }

    // To clean is to sort values that first rise and then fall.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CleanByEights(KeyLine* items, KeyLine* end, nint gap)
    {
        for (; items < end; items += 8 * gap)
        {
            for (KeyLine* low = items, high = items + (4 * gap); low < items + gap; low++, high++)
            {
                Load(low, gap, out TVector a, out TVector b, out TVector c, out TVector d);
                Load(high, gap, out TVector e, out TVector f, out TVector g, out TVector h);
                OrderTwo(ref a, ref b, ref e, ref f);
                OrderTwo(ref c, ref d, ref g, ref h);
                CleanFour(ref a, ref b, ref c, ref d);
                CleanFour(ref e, ref f, ref g, ref h);
                Store(low, gap, a, b, c, d);
                Store(high, gap, e, f, g, h);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CleanFour(ref TVector a, ref TVector b, ref TVector c, ref TVector d)
    {
        OrderTwo(ref a, ref b, ref c, ref d);
        OrderTwo(ref a, ref c, ref b, ref d);
    }

    // Each of the first two with its place in the second two.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OrderTwo(ref TVector a, ref TVector b, ref TVector c, ref TVector d)
    {
        TSimd.Order(ref a, ref c);
        TSimd.Order(ref b, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(KeyLine* first, nint gap, out TVector a, out TVector b, out TVector c, out TVector d)
    {
        a = *(TVector*)first;
        b = *(TVector*)(first + gap);
        c = *(TVector*)(first + (2 * gap));
        d = *(TVector*)(first + (3 * gap));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(KeyLine* first, nint gap, TVector a, TVector b, TVector c, TVector d)
    {
        *(TVector*)first = a;
        *(TVector*)(first + gap) = b;
        *(TVector*)(first + (2 * gap)) = c;
        *(TVector*)(first + (3 * gap)) = d;
    }
}
