using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Compiler;

/// <summary>One size of vector, and the calls that the JIT turns into its instructions.</summary>
internal sealed class VectorWidth
{
    private readonly Type _helpers;
    private readonly Type _bits;
    private readonly Type _floats;
    private readonly Dictionary<(string, Type), MethodInfo> _methods = [];

    private VectorWidth(int lanes, Type helpers, Type vector)
    {
        Lanes = lanes;
        _helpers = helpers;
        Type = vector.MakeGenericType(typeof(double));
        _bits = vector.MakeGenericType(typeof(long));
        _floats = vector.MakeGenericType(typeof(float));
    }

    public static VectorWidth Bits128 { get; } = new(2, typeof(Vector128), typeof(Vector128<>));

    public static VectorWidth Bits256 { get; } = new(4, typeof(Vector256), typeof(Vector256<>));

    public static VectorWidth Bits512 { get; } = new(8, typeof(Vector512), typeof(Vector512<>));

    /// <summary>The widest that this processor runs well. <c>Vector&lt;T&gt;</c> would stop at 256 bits.</summary>
    public static VectorWidth Widest { get; } =
        Vector512.IsHardwareAccelerated ? Bits512
        : Vector256.IsHardwareAccelerated ? Bits256
        : Bits128;

    /// <summary>The vector registers, less a few that the JIT needs in passing.</summary>
    public static int FreeRegisters =>
        System.Runtime.Intrinsics.X86.Avx512F.IsSupported || System.Runtime.Intrinsics.Arm.AdvSimd.IsSupported ? 28 : 13;

    public int Lanes { get; }

    public Type Type { get; }

    /// <summary>Turns the number on the stack into a vector.</summary>
    public void EmitSplat(ILGenerator il) => Call(il, "Create", typeof(double));

    /// <summary>The same for a float.</summary>
    public void EmitSplatSingle(ILGenerator il) => Call(il, "Create", typeof(float));

    /// <summary>The type of a vector of doubles, or of floats. A cast from one to the other costs nothing.</summary>
    public Type TypeOf(bool isSingle) => isSingle ? _floats : Type;

    public void EmitCast(ILGenerator il, bool toSingle) => Call(il, toSingle ? "AsSingle" : "AsDouble", TypeOf(!toSingle));

    /// <summary>Applies an operation to the vectors on the stack.</summary>
    public void Emit(ILGenerator il, Instruction instruction)
    {
        switch (instruction.Op)
        {
            case Op.Function:
                il.Emit(OpCodes.Ldc_I4, (int)instruction.Function);
                CallByLane(il, nameof(LaneMath.Function));
                break;
            case Op.Power:
                CallByLane(il, nameof(LaneMath.Power));
                break;
            case Op.ShiftLeft or Op.ShiftRight:
                il.Emit(OpCodes.Ldc_I4, instruction.Slot);
                Call(il, instruction.Op == Op.ShiftLeft ? "op_LeftShift" : "op_UnsignedRightShift", Type, typeof(int));
                break;
            case Op.SubtractBits or Op.MultiplyBits:
                LocalBuilder right = il.DeclareLocal(_bits);
                Call(il, "AsInt64", Type);
                il.Emit(OpCodes.Stloc, right);
                Call(il, "AsInt64", Type);
                il.Emit(OpCodes.Ldloc, right);
                Call(il, instruction.Op == Op.SubtractBits ? "op_Subtraction" : "op_Multiply", _bits, _bits);
                Call(il, "AsDouble", _bits);
                break;
            default:
                Call(il, MethodFor(instruction.Op), [.. Enumerable.Repeat(TypeOf(instruction.TakesSingles), instruction.Arity)]);
                break;
        }
    }

    private static string MethodFor(Op op) =>
        op switch
        {
            Op.Negate => "op_UnaryNegation",
            Op.Not => "op_OnesComplement",
            Op.Add => "op_Addition",
            Op.Subtract => "op_Subtraction",
            Op.Multiply => "op_Multiply",
            Op.Divide => "op_Division",
            Op.And => "op_BitwiseAnd",
            Op.Or => "op_BitwiseOr",
            Op.Xor => "op_ExclusiveOr",
            Op.QuickMin => "MinNative",
            Op.QuickMax => "MaxNative",
            Op.Less => "LessThan",
            Op.LessOrEqual => "LessThanOrEqual",
            Op.Equal => "Equals",
            Op.MultiplyAdd => "MultiplyAddEstimate",
            Op.Select => "ConditionalSelect",
            _ => op.ToString(),
        };

    private void CallByLane(ILGenerator il, string name) =>
        il.Emit(OpCodes.Call, typeof(LaneMath).GetMethod(name)!.MakeGenericMethod(Type));

    private void Call(ILGenerator il, string name, params Type[] parameters)
    {
        lock (_methods)
        {
            if (!_methods.TryGetValue((name, parameters[0]), out MethodInfo? method))
            {
                method = Find(name, parameters);
                _methods[(name, parameters[0])] = method;
            }

            il.Emit(OpCodes.Call, method);
        }
    }

    private MethodInfo Find(string name, Type[] parameters)
    {
        Type owner = name.StartsWith("op_", StringComparison.Ordinal) ? parameters[0] : _helpers;
        Type element = parameters[0].GenericTypeArguments.FirstOrDefault(parameters[0]);
        MemberInfo[] overloads = owner.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static);
        return overloads.Cast<MethodInfo>().Select(Closed).First(TakesParameters);

        MethodInfo Closed(MethodInfo method) => method.IsGenericMethodDefinition ? method.MakeGenericMethod(element) : method;

        bool TakesParameters(MethodInfo method) =>
            method.GetParameters().Select(parameter => parameter.ParameterType).SequenceEqual(parameters);
    }
}
