namespace ZikaCluster.Engine.Compiler;

/// <summary>Decides which method each instruction goes in, and where its value is kept until it is used.</summary>
internal sealed class Placement
{
    // Past about these sizes the JIT stops optimising a method, or stops giving its locals registers.
    private const int MostOperations = 1_400;
    private const int MostLocals = 800;
    private const int DeepestTree = 24;

    // The JIT spills to a stack that is not aligned for wide vectors, so a value that waits longer goes to the scratch.
    private const int LongestWait = 200;

    private readonly Instruction[] _code;

    public Placement(Instruction[] code)
    {
        _code = code;
        (int[] uses, int[] lastUse) = CountUses(code);
        IsInlined = new bool[code.Length];
        MethodOf = new int[code.Length];
        ScratchSlot = new int[code.Length];
        SplitIntoMethods(code, uses);
        ChooseInlined(code, uses, lastUse);
        AssignScratch(lastUse);
    }

    /// <summary>True if the instruction is written where it is used, and has no local.</summary>
    public bool[] IsInlined { get; }

    public int[] MethodOf { get; }

    /// <summary>Where a value waits for a distant reader; −1 if it has none.</summary>
    public int[] ScratchSlot { get; }

    public int ScratchSlots { get; private set; }

    /// <summary>Whether a value is still in its local when a later instruction is written.</summary>
    public bool IsInRegister(int id, int reader) => MethodOf[id] == MethodOf[reader] && reader - id <= LongestWait;

    private static (int[] Uses, int[] LastUse) CountUses(Instruction[] code)
    {
        int[] uses = new int[code.Length],
            lastUse = new int[code.Length];
        for (int id = 0; id < code.Length; id++)
        {
            lastUse[id] = id;
            for (int operand = 0; operand < code[id].Arity; operand++)
            {
                uses[code[id][operand]]++;
                lastUse[code[id][operand]] = id;
            }
        }

        return (uses, lastUse);
    }

    private void SplitIntoMethods(Instruction[] code, int[] uses)
    {
        for (int id = 0, method = 0, operations = 0, locals = 0; id < code.Length; id++)
        {
            if (operations >= MostOperations || locals >= MostLocals)
            {
                (method, operations, locals) = (method + 1, 0, 0);
            }

            MethodOf[id] = method;
            operations += code[id].Arity > 0 ? 1 : 0;
            locals += code[id].Arity > 0 && uses[id] != 1 ? 1 : 0;
        }
    }

    private void ChooseInlined(Instruction[] code, int[] uses, int[] lastUse)
    {
        Dictionary<int, int> storeTo = [];
        int[] storesBefore = new int[code.Length],
            depth = new int[code.Length];
        for (int id = 0, stores = 0; id < code.Length; id++)
        {
            storesBefore[id] = stores;
            if (code[id].Op == Op.Store)
            {
                storeTo.TryAdd(code[id].Slot, id);
                stores++;
            }
        }

        for (int id = 0; id < code.Length; id++)
        {
            Instruction instruction = code[id];
            for (int operand = 0; operand < instruction.Arity; operand++)
            {
                depth[id] = Math.Max(depth[id], IsInlined[instruction[operand]] ? depth[instruction[operand]] + 1 : 0);
            }

            // Loading again costs less than a register, but no work may move past a store that could change its inputs.
            IsInlined[id] = instruction.Op switch
            {
                Op.Constant or Op.Broadcast => true,
                Op.Load or Op.LoadFixed => storeTo.GetValueOrDefault(instruction.Slot, int.MaxValue) >= lastUse[id],
                Op.Store => false,
                _ => uses[id] == 1
                    && depth[id] < DeepestTree
                    && storesBefore[id] == storesBefore[lastUse[id]]
                    && MethodOf[id] == MethodOf[lastUse[id]],
            };
        }
    }

    // A slot is used again once its last reader is written, which keeps the scratch in cache.
    private void AssignScratch(int[] lastUse)
    {
        int[] writtenAt = new int[lastUse.Length],
            lastRead = new int[lastUse.Length];
        for (int id = lastUse.Length - 1; id >= 0; id--)
        {
            writtenAt[id] = IsInlined[id] ? writtenAt[lastUse[id]] : id;
            for (int operand = 0; operand < _code[id].Arity; operand++)
            {
                lastRead[_code[id][operand]] = Math.Max(lastRead[_code[id][operand]], writtenAt[id]);
            }
        }

        var taken = new PriorityQueue<int, int>();
        for (int id = 0; id < lastUse.Length; id++)
        {
            ScratchSlot[id] = -1;
            if (!IsInlined[id] && lastRead[id] > id && !IsInRegister(id, lastRead[id]))
            {
                ScratchSlot[id] = taken.TryPeek(out _, out int freeFrom) && freeFrom <= id ? taken.Dequeue() : ScratchSlots++;
                taken.Enqueue(ScratchSlot[id], lastRead[id]);
            }
        }
    }
}
