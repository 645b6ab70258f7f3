using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Runs a routine on one member, where compiling would cost more than it saves: the analysis, triggers, surfaces and failures.
/// </summary>
internal sealed class ScalarInterpreter(Routine routine)
{
    private readonly double[] _values = new double[routine.Code.Length];
    private readonly double[] _results = new double[routine.Results.Length];

    /// <summary>The results, which the next run overwrites.</summary>
    public double[] Run(ReadOnlySpan<double> slots)
    {
        Evaluate(routine.Code, slots, _values);
        for (int result = 0; result < _results.Length; result++)
        {
            _results[result] = _values[routine.Results[result]];
        }

        return _results;
    }

    /// <summary>Gives every instruction its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(Instruction[] code, ReadOnlySpan<double> slots, Span<double> values)
    {
        for (int id = 0; id < code.Length; id++)
        {
            ref readonly Instruction instruction = ref code[id];
            values[id] = instruction.Op switch
            {
                Op.Constant => instruction.Number,
                Op.Load or Op.LoadFixed or Op.Broadcast => slots[instruction.Slot],
                Op.Add => values[instruction.A] + values[instruction.B],
                Op.Multiply => values[instruction.A] * values[instruction.B],
                _ => Apply(instruction, values[instruction.A], values[instruction.B], values[instruction.C]),
            };
        }
    }

    public static bool IsSet(double mask) => Bits(mask) != 0;

    public static double Mask(bool isSet) => FromBits(isSet ? -1 : 0);

    public static double Apply(in Instruction instruction, double a, double b, double c) =>
        instruction.Op switch
        {
            Op.Negate => -a,
            Op.Abs => Math.Abs(a),
            Op.Sqrt => Math.Sqrt(a),
            Op.Ceiling => Math.Ceiling(a),
            Op.Function => instruction.Function.Apply(a),
            Op.Not => FromBits(~Bits(a)),
            Op.ShiftLeft => FromBits(Bits(a) << instruction.Slot),
            Op.ShiftRight => FromBits(Bits(a) >>> instruction.Slot),
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Power => Math.Pow(a, b),
            Op.Min or Op.QuickMin => Math.Min(a, b),
            Op.Max or Op.QuickMax => Math.Max(a, b),
            Op.Less => Mask(a < b),
            Op.LessOrEqual => Mask(a <= b),
            Op.Equal => Mask(a == b),
            Op.And => FromBits(Bits(a) & Bits(b)),
            Op.Or => FromBits(Bits(a) | Bits(b)),
            Op.Xor => FromBits(Bits(a) ^ Bits(b)),
            Op.MultiplyBits => FromBits(Bits(a) * Bits(b)),
            Op.SubtractBits => FromBits(Bits(a) - Bits(b)),
            Op.MultiplyAdd => double.MultiplyAddEstimate(a, b, c),
            Op.Select => IsSet(a) ? b : c,
            _ => throw new UnreachableException(),
        };

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static double FromBits(long bits) => BitConverter.Int64BitsToDouble(bits);
}
