using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// One key for each of some cells. It fills a cache line on any processor, so that any silo can merge another's.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = Bytes)]
internal readonly unsafe struct KeyLine
{
    public const int Bytes = 64;

    /// <summary>The fewest lines that can be sorted.</summary>
    public const int Smallest = 8;

    public static int Keys<T>()
        where T : unmanaged => Bytes / sizeof(T);

    /// <summary>Sorts each cell's keys. The count is a power of two, and runs of the given length are in order already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort<T>(KeyLine* lines, int count, int sortedRun)
        where T : unmanaged
    {
        if (Vector512.IsHardwareAccelerated)
        {
            SortingNetwork<Vector512<T>, Simd512<T>>.Sort(lines, count, sortedRun);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            SortingNetwork<Vector256<T>, Simd256<T>>.Sort(lines, count, sortedRun);
        }
        else
        {
            SortingNetwork<Vector128<T>, Simd128<T>>.Sort(lines, count, sortedRun);
        }
    }
}
