using System.Reflection.Emit;

namespace ZikaCluster.Engine.Compiler;

/// <summary>Writes a routine as IL, for the JIT to turn into vector instructions.</summary>
internal sealed class KernelEmitter
{
    private readonly Instruction[] _code;
    private readonly VectorWidth _width;
    private readonly int _slotStride;
    private readonly Placement _placement;
    private readonly Dictionary<int, LocalBuilder> _locals = [];
    private readonly DynamicMethod _method;
    private readonly ILGenerator _il;
    private int _current;

    private KernelEmitter(Instruction[] code, VectorWidth width, int slotStride, Placement placement)
    {
        (_code, _width, _slotStride, _placement) = (code, width, slotStride, placement);

        // A delegate bound to a first argument is called directly; a static one goes through a thunk.
        Type[] parameters = [typeof(object), typeof(double*), typeof(double*), typeof(double*)];
        _method = new DynamicMethod("kernel", typeof(void), parameters, typeof(KernelEmitter).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        _il = _method.GetILGenerator();
    }

    public static Kernel Emit(Instruction[] code, VectorWidth width, int slotStride)
    {
        var placement = new Placement(code);
        KernelMethod[] methods =
        [
            .. Enumerable
                .Range(0, code.Length)
                .GroupBy(id => placement.MethodOf[id])
                .Select(ids => new KernelEmitter(code, width, slotStride, placement).EmitMethod(ids)),
        ];
        return new Kernel(methods, placement.ScratchSlots * width.Lanes);
    }

    private KernelMethod EmitMethod(IEnumerable<int> ids)
    {
        foreach (int id in ids.Where(id => !_placement.IsInlined[id]))
        {
            _current = id;
            if (_code[id].Op == Op.Store)
            {
                EmitStore(OpCodes.Ldarg_1, _code[id].Slot * _slotStride, _code[id].A);
                continue;
            }

            EmitDefinition(id);
            _il.Emit(OpCodes.Stloc, _locals[id] = _il.DeclareLocal(_width.Type));
            if (_placement.ScratchSlot[id] >= 0)
            {
                EmitStore(OpCodes.Ldarg_3, _placement.ScratchSlot[id] * _width.Lanes, id);
            }
        }

        _il.Emit(OpCodes.Ret);
        return _method.CreateDelegate<KernelMethod>(string.Empty);
    }

    private void EmitDefinition(int id)
    {
        Instruction instruction = _code[id];
        switch (instruction.Op)
        {
            case Op.Constant:
                _il.Emit(OpCodes.Ldc_R8, instruction.Number);
                _width.EmitSplat(_il);
                break;
            case Op.Broadcast:
                EmitAddress(OpCodes.Ldarg_2, instruction.Slot);
                _il.Emit(OpCodes.Ldind_R8);
                _width.EmitSplat(_il);
                break;
            case Op.Load or Op.LoadFixed:
                EmitAddress(OpCodes.Ldarg_1, instruction.Slot * _slotStride);
                _il.Emit(OpCodes.Ldobj, _width.Type);
                break;
            default:
                for (int operand = 0; operand < instruction.Arity; operand++)
                {
                    EmitUse(instruction[operand]);
                }

                _width.Emit(_il, instruction);
                break;
        }
    }

    private void EmitUse(int id)
    {
        if (_placement.IsInlined[id])
        {
            EmitDefinition(id);
        }
        else if (_placement.IsInRegister(id, _current))
        {
            _il.Emit(OpCodes.Ldloc, _locals[id]);
        }
        else
        {
            EmitAddress(OpCodes.Ldarg_3, _placement.ScratchSlot[id] * _width.Lanes);
            _il.Emit(OpCodes.Ldobj, _width.Type);
        }
    }

    private void EmitStore(OpCode pointer, int offset, int id)
    {
        EmitAddress(pointer, offset);
        EmitUse(id);
        _il.Emit(OpCodes.Stobj, _width.Type);
    }

    private void EmitAddress(OpCode pointer, int offset)
    {
        _il.Emit(pointer);
        _il.Emit(OpCodes.Ldc_I4, checked(offset * sizeof(double)));
        _il.Emit(OpCodes.Add);
    }
}
