namespace ZikaCluster.Engine.Compiler;

/// <summary>What generated code can do to a vector. A comparison gives a mask: every bit set, or none.</summary>
internal enum Op : byte
{
    Constant,

    /// <summary>A vector that may change from one call to the next.</summary>
    Load,

    /// <summary>A vector that stays the same over many calls, so that arithmetic on it can be hoisted.</summary>
    LoadFixed,

    /// <summary>One number, copied to every lane.</summary>
    Broadcast,

    /// <summary>The same from the kernel's floats.</summary>
    BroadcastSingle,

    Store,

    /// <summary>Marks for <see cref="SinglePrecision"/>, which turns them into the next three.</summary>
    ToSingle,
    ToDouble,
    Narrow,
    WidenLower,
    WidenUpper,

    Negate,
    Abs,
    Sqrt,
    Ceiling,

    /// <summary>One of <see cref="Functions"/>. The datum is its <see cref="Operator"/>.</summary>
    Function,
    Not,
    ShiftLeft,
    ShiftRight,

    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,

    /// <summary>One instruction, with no promise about NaN.</summary>
    QuickMin,
    QuickMax,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Xor,
    SubtractBits,
    MultiplyBits,

    MultiplyAdd,
    Select,

    /// <summary>
    /// These three take in all of their operand's cells. The first is a <see cref="SparseMap"/>, by its number.
    /// </summary>
    Sparse,
    Total,
    Greatest,
}

/// <summary>
/// One step of straight-line code. Operands are earlier instructions; the datum is a slot, a shift, a function or a
/// constant's bits.
/// </summary>
internal readonly record struct Instruction(Op Op, int A = 0, int B = 0, int C = 0, long Datum = 0)
{
    /// <summary>True if its operands and its result hold floats.</summary>
    public bool IsSingle { get; init; }

    public int Arity =>
        Op switch
        {
            Op.Constant or Op.Load or Op.LoadFixed or Op.Broadcast or Op.BroadcastSingle => 0,
            Op.ToSingle or Op.ToDouble or Op.WidenLower or Op.WidenUpper => 1,
            Op.Store or Op.Negate or Op.Abs or Op.Sqrt or Op.Ceiling or Op.Function => 1,
            Op.Not or Op.ShiftLeft or Op.ShiftRight => 1,
            Op.Sparse or Op.Total or Op.Greatest => 1,
            Op.MultiplyAdd or Op.Select => 3,
            _ => 2,
        };

    public bool IsLoad => Op is Op.Load or Op.LoadFixed or Op.Broadcast;

    public bool TakesSingles => IsSingle || Op is Op.WidenLower or Op.WidenUpper;

    public bool GivesSingles => IsSingle || Op is Op.Narrow or Op.BroadcastSingle;

    /// <summary>True if it cannot be worked out as a double would be.</summary>
    public bool MixesPrecisions => IsSingle || Op is >= Op.ToSingle and <= Op.WidenUpper;

    public bool IsCall => Op is Op.Function or Op.Power;

    public Operator Function => (Operator)Datum;

    public double Number => BitConverter.Int64BitsToDouble(Datum);

    public int Slot => (int)Datum;

    /// <summary>How many adjacent slots a load or a store takes, or how many rows a sparse map has.</summary>
    public int Cells => Op == Op.Constant ? 1 : (int)(Datum >> 32) + 1;

    public bool JoinsCells => Op is Op.Sparse or Op.Total or Op.Greatest;

    public static long DatumOf(int slot, int cells) => slot + ((cells - 1L) << 32);

    /// <summary>How many cells its value has, given those of the instructions before it.</summary>
    public int CellsAfter(ReadOnlySpan<int> cells)
    {
        int most = Cells;
        for (int operand = 0; operand < Arity && !JoinsCells; operand++)
        {
            most = Math.Max(most, cells[this[operand]]);
        }

        return most;
    }

    public int this[int operand] =>
        operand == 0 ? A
        : operand == 1 ? B
        : C;

    public int[] Operands() =>
        Arity switch
        {
            0 => [],
            1 => [A],
            2 => [A, B],
            _ => [A, B, C],
        };

    public Instruction WithOperands(Func<int, Value> replacementOf) =>
        this with
        {
            A = Arity > 0 ? replacementOf(A).Id : 0,
            B = Arity > 1 ? replacementOf(B).Id : 0,
            C = Arity > 2 ? replacementOf(C).Id : 0,
        };

    public Instruction Renumbered(ReadOnlySpan<int> ids) =>
        this with
        {
            A = Arity > 0 ? ids[A] : 0,
            B = Arity > 1 ? ids[B] : 0,
            C = Arity > 2 ? ids[C] : 0,
        };
}
