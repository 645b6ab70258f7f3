using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Summaries;

/// <summary>Some members' values, in place: each member's address, and where each block of cells starts from there.</summary>
internal readonly ref struct CellBatch(ReadOnlySpan<nint> members, ReadOnlySpan<int> blockStarts)
{
    public const int Block = 16;

    private readonly ReadOnlySpan<int> _blockStarts = blockStarts;

    public ReadOnlySpan<nint> Members { get; } = members;

    /// <summary>A count of cells, rounded up to whole blocks.</summary>
    public static int Padded(int cells) => (cells + Block - 1) / Block * Block;

    /// <summary>The starts of the blocks that cover some adjacent cells.</summary>
    public static IEnumerable<int> BlocksOf(int start, int cells) =>
        Enumerable.Range(0, Padded(cells) / Block).Select(block => start + (block * Block));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellBlock BlockAt(int block) => new(Members, block * Block, _blockStarts[block]);
}

/// <summary>One block of a batch.</summary>
internal readonly ref struct CellBlock(ReadOnlySpan<nint> members, int firstCell, int offset)
{
    public readonly ReadOnlySpan<nint> Members = members;
    public readonly int FirstCell = firstCell;
    public readonly int Offset = offset;
}
