using Gradient = System.Collections.Generic.SortedDictionary<int, ZikaCluster.Engine.Compiler.Value>;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Exact derivatives of code, as more code: forward-mode differentiation with sparse gradients. A gradient leaves out
/// what is zero whatever the values, and can be differentiated again.
/// </summary>
internal static class Derivatives
{
    // Stands in for 0 under a root, so that a slope is huge and not infinite.
    private const double AlmostZero = 1e-300;

    /// <summary>The gradient of each output, keyed by the index of the input. </summary>
    public static Gradient[] Of(IReadOnlyList<Value> outputs, IReadOnlyList<Value> inputs) =>
        Propagate(
            outputs,
            inputs
                .Index()
                .ToDictionary(input => input.Item.Id, input => new Gradient { [input.Index] = input.Item.Code.Constant(1) })
        );

    /// <summary>The rate at which each output changes as the inputs move in a direction.</summary>
    public static Value[] Along(IReadOnlyList<Value> outputs, IReadOnlyList<Value> inputs, IReadOnlyList<Value> direction) =>
        [
            .. Propagate(
                    outputs,
                    inputs.Zip(direction).ToDictionary(input => input.First.Id, input => new Gradient { [0] = input.Second })
                )
                .Select(gradient => gradient.GetValueOrDefault(0, inputs[0].Code.Constant(0))),
        ];

    private static Gradient[] Propagate(IReadOnlyList<Value> outputs, Dictionary<int, Gradient> known)
    {
        if (outputs.Count == 0)
        {
            return [];
        }

        CodeBuilder code = outputs[0].Code;
        Gradient none = [];
        foreach (int id in code.Behind(outputs).Where(id => code[id].Arity > 0 && !known.ContainsKey(id)))
        {
            Instruction step = code[id];
            Gradient a = known.GetValueOrDefault(step.A, none);
            Gradient b = step.Arity > 1 ? known.GetValueOrDefault(step.B, none) : none;
            Gradient c = step.Arity > 2 ? known.GetValueOrDefault(step.C, none) : none;
            if (a.Count + b.Count + c.Count > 0)
            {
                known[id] = Chain(new Value(code, id), a, b, c);
            }
        }

        return [.. outputs.Select(output => known.GetValueOrDefault(output.Id, none))];
    }

    private static Gradient Chain(Value y, Gradient da, Gradient db, Gradient dc)
    {
        CodeBuilder code = y.Code;
        Instruction step = code[y.Id];
        Value a = new(code, step.A),
            b = new(code, step.B),
            one = code.Constant(1),
            zero = code.Constant(0);
        return step.Op switch
        {
            Op.Negate => Sum((-one, da)),
            Op.Abs => Sum(((a < zero).Select(-one, one), da)),
            Op.Sqrt => Sum((0.5 / y.With(Op.Max, Math.Sqrt(AlmostZero)), da)),
            Op.Function when Functions.Of(step.Function).Slope is { } slope => Sum((slope(a, y), da)),
            Op.Add => Sum((one, da), (one, db)),
            Op.Subtract => Sum((one, da), (-one, db)),
            Op.Multiply => Sum((b, da), (a, db)),
            Op.MultiplyAdd => Sum((one, dc), (b, da), (a, db)),
            Op.Divide => Sum((1 / b, da), (-y * (1 / b), db)),
            Op.Power => Sum((b * NotZero(a).With(Op.Power, b - one), da), (y * NotZero(a).Apply(Operator.Log), db)),
            Op.Min => Choose(a <= b, da, db),
            Op.Max => Choose(a >= b, da, db),
            Op.Select => Choose(a, db, dc),
            _ => [],
        };

        Value NotZero(Value x) => x.With(Op.Equal, 0).Select(code.Constant(AlmostZero), x);

        Gradient Choose(Value mask, Gradient ifSet, Gradient ifClear) =>
            new(
                ifSet
                    .Keys.Union(ifClear.Keys)
                    .ToDictionary(
                        input => input,
                        input => mask.Select(ifSet.GetValueOrDefault(input, zero), ifClear.GetValueOrDefault(input, zero))
                    )
            );

        Gradient Sum(params (Value Factor, Gradient Gradient)[] terms)
        {
            Gradient sum = [];
            foreach ((Value factor, Gradient gradient) in terms)
            {
                foreach ((int input, Value slope) in gradient)
                {
                    sum[input] = sum.GetValueOrDefault(input, zero).PlusProduct(factor, slope);
                }
            }

            return sum;
        }
    }
}
