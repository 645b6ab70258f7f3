using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ZikaCluster.Engine;

/// <summary>
/// Reduces a column of rows or cells to a number. These loops wait on memory, so 256 bits serve as well as 512.
/// </summary>
internal static class Columns
{
    private const int PartialSums = 8;

    /// <summary>It keeps eight sums at any width, so every processor rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<double> column)
    {
        int whole = column.Length / PartialSums * PartialSums;
        ReadOnlySpan<Vector<double>> vectors = Vectors(column[..whole]);
        int stride = PartialSums / Vector<double>.Count;
        Span<double> sums = stackalloc double[PartialSums];
        for (int part = 0; part < stride; part++)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int index = part; index < vectors.Length; index += stride)
            {
                sum += vectors[index];
            }

            sum.CopyTo(sums[(part * Vector<double>.Count)..]);
        }

        double total = SumOfFour(sums) + SumOfFour(sums[4..]);
        foreach (double value in column[whole..])
        {
            total += value;
        }

        return total;
    }

    /// <summary>Leaves out undefined rows. With no other, it is −∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Peak(ReadOnlySpan<double> column)
    {
        // Four at a time, so that no comparison waits for the last.
        var peaks = Vector.Create(double.NegativeInfinity);
        Vector<double> second = peaks;
        Vector<double> third = peaks;
        Vector<double> fourth = peaks;
        ReadOnlySpan<Vector<double>> rest = Vectors(column);
        for (; rest.Length >= 4; rest = rest[4..])
        {
            peaks = Higher(rest[0], peaks);
            second = Higher(rest[1], second);
            third = Higher(rest[2], third);
            fourth = Higher(rest[3], fourth);
        }

        foreach (Vector<double> rows in rest)
        {
            peaks = Higher(rows, peaks);
        }

        peaks = Vector.MaxNative(Vector.MaxNative(peaks, second), Vector.MaxNative(third, fourth));
        double peak = peaks[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            peak = double.MaxNative(peak, peaks[lane]);
        }

        foreach (double value in Rest(column))
        {
            peak = value > peak ? value : peak;
        }

        return peak;
    }

    /// <summary>The first row that holds the peak, or −1 if there is no finite peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int PeakRow(ReadOnlySpan<double> column)
    {
        double peak = Peak(column);
        int row = 0;
        foreach (Vector<double> rows in Vectors(column))
        {
            if (Vector.EqualsAny(rows, Vector.Create(peak)))
            {
                break;
            }

            row += Vector<double>.Count;
        }

        return double.IsFinite(peak) ? row + column[row..].IndexOf(peak) : -1;
    }

    /// <summary>It looks at sign bits alone, so it may also answer true for −0 or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool HasNegative(ReadOnlySpan<double> column)
    {
        Vector<double> bits = Vector<double>.Zero;
        ReadOnlySpan<Vector<double>> rest = Vectors(column);
        for (; rest.Length >= 4; rest = rest[4..])
        {
            bits |= rest[0] | rest[1] | (rest[2] | rest[3]);
        }

        foreach (Vector<double> rows in rest)
        {
            bits |= rows;
        }

        bool found = Vector.LessThanAny(Vector.AsVectorInt64(bits), Vector<long>.Zero);
        foreach (double value in Rest(column))
        {
            found |= double.IsNegative(value);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfFour(ReadOnlySpan<double> values) => values[0] + values[1] + (values[2] + values[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> column) =>
        MemoryMarshal.Cast<double, Vector<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<double> Rest(ReadOnlySpan<double> column)
    {
        int left = column.Length % Vector<double>.Count;
        return column[^left..];
    }

    // The processor's own maximum gives its second operand if either is NaN, but only on x86.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Higher(Vector<double> rows, Vector<double> peaks) =>
        System.Runtime.Intrinsics.X86.Sse2.IsSupported
            ? Vector.MaxNative(rows, peaks)
            : Vector.ConditionalSelect(Vector.GreaterThan(rows, peaks), rows, peaks);
}
