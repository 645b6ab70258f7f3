namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Reorders code so that a value is worked out just before it is first needed. A large model is then taken through all of a
/// step's stages one neighbourhood at a time, which stays in the nearest cache.
/// </summary>
internal static class Scheduling
{
    public static Instruction[] ByDemand(Instruction[] code)
    {
        ILookup<int, int> loads = LoadsBySlot(code);
        List<Instruction> ordered = new(code.Length);
        int[] newIds = new int[code.Length];
        Array.Fill(newIds, -1);
        var pending = new Stack<int>();
        foreach (int store in IdsWhere(code, instruction => instruction.Op == Op.Store))
        {
            pending.Push(store);

            // A load means the slot's value on entry.
            foreach (int load in loads[code[store].Slot])
            {
                pending.Push(load);
            }

            while (pending.TryPeek(out int id))
            {
                if (newIds[id] < 0 && EarliestMissing(code[id], newIds) is { } operand)
                {
                    pending.Push(operand);
                }
                else if (newIds[pending.Pop()] < 0)
                {
                    newIds[id] = ordered.Count;
                    ordered.Add(code[id].Renumbered(newIds));
                }
            }
        }

        return [.. ordered];
    }

    public static ILookup<int, int> LoadsBySlot(Instruction[] code)
    {
        IEnumerable<int> loads = IdsWhere(code, instruction => instruction.Op is Op.Load or Op.LoadFixed);
        return loads.ToLookup(id => code[id].Slot);
    }

    public static IEnumerable<int> IdsWhere(Instruction[] code, Func<Instruction, bool> test) =>
        Enumerable.Range(0, code.Length).Where(id => test(code[id]));

    private static int? EarliestMissing(Instruction instruction, int[] newIds)
    {
        int? earliest = null;
        for (int operand = 0; operand < instruction.Arity; operand++)
        {
            int id = instruction[operand];
            if (newIds[id] < 0 && (earliest is null || id < earliest))
            {
                earliest = id;
            }
        }

        return earliest;
    }
}
