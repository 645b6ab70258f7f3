using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Outputs;

/// <summary>Reduces one member's rows to a number.</summary>
internal static class Columns
{
    private const int Width = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<double> column)
    {
        Vector512<double> sums = Vector512<double>.Zero;
        foreach (Vector512<double> rows in Vectors(column))
        {
            sums += rows;
        }

        double total = Vector512.Sum(sums);
        foreach (double value in Rest(column))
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
        Vector512<double> peaks = Vector512.Create(double.NegativeInfinity);
        Vector512<double> second = peaks;
        Vector512<double> third = peaks;
        Vector512<double> fourth = peaks;
        ReadOnlySpan<Vector512<double>> rest = Vectors(column);
        for (; rest.Length >= 4; rest = rest[4..])
        {
            peaks = Higher(rest[0], peaks);
            second = Higher(rest[1], second);
            third = Higher(rest[2], third);
            fourth = Higher(rest[3], fourth);
        }

        foreach (Vector512<double> rows in rest)
        {
            peaks = Higher(rows, peaks);
        }

        peaks = Vector512.MaxNative(Vector512.MaxNative(peaks, second), Vector512.MaxNative(third, fourth));
        Vector256<double> four = Vector256.MaxNative(peaks.GetLower(), peaks.GetUpper());
        Vector128<double> two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        double peak = double.MaxNative(two[0], two[1]);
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
        foreach (Vector512<double> rows in Vectors(column))
        {
            if (Vector512.EqualsAny(rows, Vector512.Create(peak)))
            {
                break;
            }

            row += Width;
        }

        return double.IsFinite(peak) ? row + column[row..].IndexOf(peak) : -1;
    }

    /// <summary>It looks at sign bits alone, so it may also answer true for −0 or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool HasNegative(ReadOnlySpan<double> column)
    {
        Vector512<double> bits = Vector512<double>.Zero;
        foreach (Vector512<double> rows in Vectors(column))
        {
            bits |= rows;
        }

        bool found = bits.ExtractMostSignificantBits() != 0;
        foreach (double value in Rest(column))
        {
            found |= double.IsNegative(value);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector512<double>> Vectors(ReadOnlySpan<double> column) =>
        MemoryMarshal.Cast<double, Vector512<double>>(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<double> Rest(ReadOnlySpan<double> column) => column[(column.Length / Width * Width)..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Higher(Vector512<double> rows, Vector512<double> peaks) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(rows, peaks), rows, peaks);
}
