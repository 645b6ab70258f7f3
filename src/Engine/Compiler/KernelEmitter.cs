using System.Reflection.Emit;

namespace ZikaCluster.Engine.Compiler;

/// <summary>Writes a routine as IL, for the JIT to turn into vector instructions. Each local stands for one register.</summary>
internal sealed class KernelEmitter
{
    // Past about this size the JIT stops optimising a method.
    private const int MostOperations = 1_300;
    private const int MostMixedOperations = 900;

    private readonly Instruction[] _code;
    private readonly VectorWidth _width;
    private readonly int _slotStride;
    private readonly Registers _registers;
    private readonly ILookup<int, int> _loadsOf;
    private ILGenerator _il = null!;

    private KernelEmitter(Instruction[] code, VectorWidth width, int slotStride)
    {
        _code = code;
        _width = width;
        _slotStride = slotStride;
        _registers = new Registers(code, VectorWidth.FreeRegisters);
        _loadsOf = Scheduling.LoadsBySlot(code);
    }

    public static Kernel Emit(Instruction[] code, VectorWidth width, int slotStride, int rowsAtOnce)
    {
        code = Scheduling.ByDemand(code);
        var emitter = new KernelEmitter(code, width, slotStride);
        IEnumerable<int> operations = Scheduling.IdsWhere(code, instruction => instruction.Arity > 0);
        int most = Array.Exists(code, instruction => instruction.IsSingle) ? MostMixedOperations : MostOperations;
        KernelMethod[] methods = [.. operations.Chunk(most).Select(ids => emitter.EmitMethod(ids, rowsAtOnce))];
        return new Kernel(methods, emitter._registers.ScratchSlots * width.Lanes, rowsAtOnce);
    }

    private KernelMethod EmitMethod(int[] ids, int rowsAtOnce)
    {
        Interruption.Check();

        // A delegate bound to a first argument is called directly; a static one goes through a thunk.
        Type pointer = typeof(double*);
        Type[] parameters = [typeof(object), pointer, pointer, pointer, pointer, typeof(float*)];
        var method = new DynamicMethod(
            $"kernel{ids.Length}", typeof(void), parameters, typeof(KernelEmitter).Module, skipVisibility: true
        )
        {
            InitLocals = false,
        };
        _il = method.GetILGenerator();
        for (int register = 0; register < _registers.Count; register++)
        {
            _il.DeclareLocal(_width.Type);
        }

        Label start = _il.DefineLabel();
        _il.MarkLabel(start);
        Array.ForEach(ids, EmitInstruction);
        for (int register = 0; register < _registers.Count; register++)
        {
            Vacate(register);
        }

        if (rowsAtOnce > 0)
        {
            EmitNextRows(start, rowsAtOnce);
        }

        _il.Emit(OpCodes.Ret);
        return method.CreateDelegate<KernelMethod>(string.Empty);
    }

    private void EmitNextRows(Label start, int rows)
    {
        EmitAddress(OpCodes.Ldarg_1, rows);
        _il.Emit(OpCodes.Starg_S, (byte)1);
        _il.Emit(OpCodes.Ldarg_1);
        _il.Emit(OpCodes.Ldarg_S, (byte)4);
        _il.Emit(OpCodes.Blt_Un, start);
    }

    private void EmitInstruction(int id)
    {
        Instruction instruction = _code[id];
        int[] operands = instruction.Operands();
        Array.ForEach(operands, operand => Fetch(operand, id));
        if (instruction.Op == Op.Store)
        {
            EmitStore(instruction, id);
            return;
        }

        // Taking the register of an operand that is done with spares a copy, since a multiply-add overwrites one.
        int target = operands
            .Where(operand => _registers.UseAfter(operand, id) == Registers.Never)
            .Select(_registers.RegisterOf)
            .LastOrDefault(register => register >= 0, -1);
        if (target < 0)
        {
            target = _registers.Idlest(id);
            Vacate(target);
        }

        Array.ForEach(operands, operand => EmitUse(operand, instruction.TakesSingles));
        _width.Emit(_il, instruction);
        EmitCast(instruction.GivesSingles, toSingle: false);
        _il.Emit(OpCodes.Stloc, (short)target);
        Array.ForEach(operands, operand => _registers.Consume(operand));
        _registers.Hold(target, id);
    }

    private void EmitStore(Instruction store, int id)
    {
        // A load means the slot's value on entry.
        foreach (int load in _loadsOf[store.Slot])
        {
            bool isStillNeeded = _registers.UseAfter(load, id) != Registers.Never;
            if (isStillNeeded && _registers.ScratchOf(load) < 0)
            {
                PutAside(load);
            }
        }

        EmitAddress(OpCodes.Ldarg_1, store.Slot * _slotStride);
        EmitUse(store.A);
        _il.Emit(OpCodes.Stobj, _width.Type);
        _registers.Consume(store.A);
    }

    // An operand is read straight from memory unless it is needed again sooner than some register's value.
    private void Fetch(int value, int reader)
    {
        if (_registers.RegisterOf(value) < 0 && _registers.WorthTakingFor(value, reader) is { } register)
        {
            Vacate(register);
            EmitUse(value);
            _il.Emit(OpCodes.Stloc, (short)register);
            _registers.Hold(register, value);
        }
    }

    private void Vacate(int register)
    {
        int value = _registers[register];
        if (value >= 0 && !_registers.IsInMemory(value))
        {
            PutAside(value);
        }

        _registers.Hold(register, -1);
    }

    private void PutAside(int value)
    {
        EmitAddress(OpCodes.Ldarg_3, _registers.PutAside(value) * _width.Lanes);
        EmitUse(value, scratch: -1);
        _il.Emit(OpCodes.Stobj, _width.Type);
    }

    private void EmitUse(int value, bool asSingle = false) => EmitUse(value, _registers.ScratchOf(value), asSingle);

    // Locals are all vectors of doubles, and memory is read as whatever is wanted.
    private void EmitUse(int value, int scratch, bool asSingle = false)
    {
        Instruction source = _code[value];
        bool isSingle = false;
        if (_registers.RegisterOf(value) is >= 0 and var register)
        {
            _il.Emit(OpCodes.Ldloc, (short)register);
        }
        else if (scratch >= 0 || source.Op is Op.Load or Op.LoadFixed)
        {
            EmitAddress(
                scratch >= 0 ? OpCodes.Ldarg_3 : OpCodes.Ldarg_1,
                scratch >= 0 ? scratch * _width.Lanes : source.Slot * _slotStride
            );
            _il.Emit(OpCodes.Ldobj, _width.TypeOf(asSingle));
            isSingle = asSingle;
        }
        else
        {
            EmitSplat(source);
            isSingle = source.GivesSingles;
        }

        EmitCast(isSingle != asSingle, toSingle: asSingle);
    }

    private void EmitSplat(Instruction source)
    {
        if (source.Op == Op.BroadcastSingle)
        {
            _il.Emit(OpCodes.Ldarg_S, (byte)5);
            _il.Emit(OpCodes.Ldc_I4, checked(source.Slot * sizeof(float)));
            _il.Emit(OpCodes.Add);
            _il.Emit(OpCodes.Ldind_R4);
            _width.EmitSplatSingle(_il);
            return;
        }

        if (source.Op == Op.Constant)
        {
            _il.Emit(OpCodes.Ldc_R8, source.Number);
        }
        else
        {
            EmitAddress(OpCodes.Ldarg_2, source.Slot);
            _il.Emit(OpCodes.Ldind_R8);
        }

        _width.EmitSplat(_il);
    }

    private void EmitCast(bool isNeeded, bool toSingle)
    {
        if (isNeeded)
        {
            _width.EmitCast(_il, toSingle);
        }
    }

    private void EmitAddress(OpCode pointer, int offset)
    {
        _il.Emit(pointer);
        _il.Emit(OpCodes.Ldc_I4, checked(offset * sizeof(double)));
        _il.Emit(OpCodes.Add);
    }
}
