namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Decides which values are held in registers as code is written: those that are needed soonest (Belady 1966). The JIT's own
/// choice spills far more, and to a stack that is not aligned for wide vectors.
/// </summary>
internal sealed class Registers
{
    public const int Never = int.MaxValue;

    // A value that memory already holds is dropped this much more readily than one that must be stored.
    private const int StoreCost = 4;

    private readonly Queue<int>[] _uses;
    private readonly Instruction[] _code;
    private readonly int[] _held;
    private readonly int[] _registerOf;
    private readonly int[] _scratchOf;
    private readonly Stack<int> _freeScratch = [];

    public Registers(Instruction[] code, int count)
    {
        _code = code;
        _uses = [.. code.Select(_ => new Queue<int>())];
        for (int id = 0; id < code.Length; id++)
        {
            for (int operand = 0; operand < code[id].Arity; operand++)
            {
                _uses[code[id][operand]].Enqueue(id);
            }
        }

        _held = Empty(count);
        _registerOf = Empty(code.Length);
        _scratchOf = Empty(code.Length);

        static int[] Empty(int length) => [.. Enumerable.Repeat(-1, length)];
    }

    public int Count => _held.Length;

    public int ScratchSlots { get; private set; }

    /// <summary>The value in a register; −1 if it is free.</summary>
    public int this[int register] => _held[register];

    /// <summary>−1 if the value is in none.</summary>
    public int RegisterOf(int value) => _registerOf[value];

    /// <summary>−1 if the value has not been put aside.</summary>
    public int ScratchOf(int value) => _scratchOf[value];

    /// <summary>True for a constant, a load, and a value that has been put aside.</summary>
    public bool IsInMemory(int value) => _code[value].Arity == 0 || _scratchOf[value] >= 0;

    /// <summary>The first use after an instruction's own.</summary>
    public int UseAfter(int value, int reader) => _uses[value].FirstOrDefault(use => use > reader, Never);

    /// <summary>The register that is free, or whose value is needed last.</summary>
    public int Idlest(int now)
    {
        int idlest = 0;
        for (int register = 1; register < _held.Length; register++)
        {
            idlest = Idleness(register, now) > Idleness(idlest, now) ? register : idlest;
        }

        return idlest;
    }

    /// <summary>The register to load an operand into, if it is needed again sooner than what that holds.</summary>
    public int? WorthTakingFor(int value, int reader)
    {
        int register = Idlest(reader);
        long wait = UseAfter(value, reader) - (long)reader;
        return wait * StoreCost < Idleness(register, reader) ? register : null;
    }

    /// <summary>A value of −1 frees the register.</summary>
    public void Hold(int register, int value)
    {
        if (_held[register] >= 0)
        {
            _registerOf[_held[register]] = -1;
        }

        _held[register] = value;
        if (value >= 0)
        {
            _registerOf[value] = register;
        }
    }

    // The slot that was freed last is the likeliest to be in cache.
    public int PutAside(int value) => _scratchOf[value] = _freeScratch.TryPop(out int slot) ? slot : ScratchSlots++;

    /// <summary>Counts one use of a value. After its last, its register and its scratch are free.</summary>
    public void Consume(int value)
    {
        _uses[value].Dequeue();
        if (_uses[value].Count == 0 && _registerOf[value] >= 0)
        {
            Hold(_registerOf[value], -1);
        }

        if (_uses[value].Count == 0 && _scratchOf[value] >= 0)
        {
            _freeScratch.Push(_scratchOf[value]);
        }
    }

    private long Idleness(int register, int now)
    {
        int value = _held[register];
        if (value < 0)
        {
            return (Never - (long)now) * StoreCost;
        }

        long wait = _uses[value].Peek() - (long)now;
        return IsInMemory(value) ? wait * StoreCost : wait;
    }
}
