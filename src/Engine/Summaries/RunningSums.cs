using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Summaries;

/// <summary>
/// Plain sums over the last few batches, about the first member's values. They need no division, so only one batch in many
/// pays for merging them into the <see cref="Moments"/>.
/// </summary>
internal sealed unsafe class RunningSums(int cells)
{
    // An origin that is far from the rest costs at most this factor in the rounding of the spread.
    private const int MostMembers = 4_096;
    private const int Fields = 5;
    private const int PerBlock = Fields * CellBatch.Block;

    // For each block, each field's sixteen cells.
    private readonly AlignedArray<double> _sums = new(Fields * cells, zeroed: false);
    private readonly AlignedArray<double> _next = new(PerBlock);
    private readonly int[] _counts = new int[cells / CellBatch.Block];
    private int _members;

    public bool IsEmpty => _members == 0;

    public bool IsFull => _members >= MostMembers;

    public Sums<double> this[int cell] => Read<double>(BlockOf(cell) + (cell % CellBatch.Block));

    public int CountOf(int cell) => _counts[cell / CellBatch.Block];

    public void Clear()
    {
        _members = 0;
        Array.Clear(_counts);
    }

    public void BeginBatch(int members) => _members += members;

    /// <summary>False, with nothing added, if some value is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in CellBlock block)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return TryAdd<Vector512<double>, Simd512<double>>(block);
        }

        return Vector256.IsHardwareAccelerated
            ? TryAdd<Vector256<double>, Simd256<double>>(block)
            : TryAdd<Vector128<double>, Simd128<double>>(block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Sums<TVector> Read<TVector>(double* first)
        where TVector : unmanaged =>
        new()
        {
            Origin = *(TVector*)first,
            Sum = *(TVector*)(first + CellBatch.Block),
            Squares = *(TVector*)(first + (2 * CellBatch.Block)),
            Min = *(TVector*)(first + (3 * CellBatch.Block)),
            Max = *(TVector*)(first + (4 * CellBatch.Block)),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write<TVector>(double* first, Sums<TVector> sums)
        where TVector : unmanaged
    {
        *(TVector*)(first + CellBatch.Block) = sums.Sum;
        *(TVector*)(first + (2 * CellBatch.Block)) = sums.Squares;
        *(TVector*)(first + (3 * CellBatch.Block)) = sums.Min;
        *(TVector*)(first + (4 * CellBatch.Block)) = sums.Max;
    }

    private static void Start(double* sums, double* values)
    {
        var first = new Span<double>(values, CellBatch.Block);
        new Span<double>(sums, PerBlock).Clear();
        foreach (int field in (ReadOnlySpan<int>)[0, 3, 4])
        {
            first.CopyTo(new Span<double>(sums + (field * CellBatch.Block), CellBatch.Block));
        }
    }

    private double* BlockOf(int cell) => _sums.Pointer + (cell / CellBatch.Block * PerBlock);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAdd<TVector, TSimd>(in CellBlock block)
        where TVector : unmanaged
        where TSimd : ISimd<TVector>
    {
        ref int count = ref _counts[block.FirstCell / CellBatch.Block];
        double* sums = BlockOf(block.FirstCell);
        if (count == 0)
        {
            Start(sums, (double*)block.Members[0] + block.Offset);
        }

        // Narrow vectors take several passes, and none may count until all have.
        int lanes = sizeof(TVector) / sizeof(double);
        double* next = CellBatch.Block > 2 * lanes ? _next.Pointer : sums;
        for (int cell = 0; cell < CellBatch.Block; cell += 2 * lanes)
        {
            // Two at once, so that no sum waits for the last.
            Sums<TVector> low = Read<TVector>(sums + cell);
            Sums<TVector> high = Read<TVector>(sums + cell + lanes);
            nint offset = block.Offset + cell;
            foreach (double* member in block.Members)
            {
                TSimd.Gather(ref low, *(TVector*)(member + offset));
                TSimd.Gather(ref high, *(TVector*)(member + offset + lanes));
            }

            if (!TSimd.IsFinite(low.Sum) || !TSimd.IsFinite(high.Sum))
            {
                return false;
            }

            Write(next + cell, low);
            Write(next + cell + lanes, high);
        }

        for (int at = CellBatch.Block; next != sums && at < PerBlock; at += lanes)
        {
            *(TVector*)(sums + at) = *(TVector*)(next + at);
        }

        count += block.Members.Length;
        return true;
    }
}
