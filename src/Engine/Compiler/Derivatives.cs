namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Exact derivatives of code, as more code: forward-mode differentiation with sparse gradients. A gradient leaves out
/// what is zero whatever the values, and can be differentiated again.
/// </summary>
internal static class Derivatives
{
    // Stands in for 0 under a root, so that a slope is huge and not infinite.
    private const double AlmostZero = 1e-300;

    /// <summary>The gradient of each output, keyed by the index of the input.</summary>
    public static SparseRow[] Of(IReadOnlyList<Value> outputs, IReadOnlyList<Value> inputs)
    {
        Dictionary<int, SparseRow> seeds = [];
        foreach ((int index, Value input) in inputs.Index())
        {
            seeds.Add(input.Id, new SparseRow { [index] = input.Code.Constant(1) });
        }

        return Propagate(outputs, seeds);
    }

    /// <summary>The rate at which each output changes as the inputs move in a direction.</summary>
    public static Value[] Along(IReadOnlyList<Value> outputs, IReadOnlyList<Value> inputs, IReadOnlyList<Value> direction)
    {
        Dictionary<int, SparseRow> seeds = [];
        foreach ((Value input, Value speed) in inputs.Zip(direction))
        {
            seeds.Add(input.Id, new SparseRow { [0] = speed });
        }

        SparseRow[] gradients = Propagate(outputs, seeds);
        return Array.ConvertAll(gradients, SlopeIn);

        Value SlopeIn(SparseRow gradient) => gradient.GetValueOrDefault(0, inputs[0].Code.Constant(0));
    }

    private static SparseRow[] Propagate(IReadOnlyList<Value> outputs, Dictionary<int, SparseRow> known)
    {
        if (outputs.Count == 0)
        {
            return [];
        }

        CodeBuilder code = outputs[0].Code;
        SparseRow none = [];
        foreach (int id in code.Behind(outputs))
        {
            Instruction step = code[id];
            if (step.Arity == 0 || known.ContainsKey(id))
            {
                continue;
            }

            SparseRow a = known.GetValueOrDefault(step.A, none);
            SparseRow b = step.Arity > 1 ? known.GetValueOrDefault(step.B, none) : none;
            SparseRow c = step.Arity > 2 ? known.GetValueOrDefault(step.C, none) : none;
            if (a.Count + b.Count + c.Count > 0)
            {
                known[id] = Chain(new Value(code, id), a, b, c);
            }
        }

        return [.. outputs.Select(output => known.GetValueOrDefault(output.Id, none))];
    }

    private static SparseRow Chain(Value y, SparseRow da, SparseRow db, SparseRow dc)
    {
        CodeBuilder code = y.Code;
        Instruction step = code[y.Id];
        Value a = new(code, step.A);
        Value b = new(code, step.B);
        Value one = code.Constant(1);
        Value zero = code.Constant(0);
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
            Op.Power => OfPower(),
            Op.Min => Choose(a <= b, da, db),
            Op.Max => Choose(a >= b, da, db),
            Op.Select => Choose(a, db, dc),
            _ => [],
        };

        SparseRow OfPower()
        {
            Value notZero = a.With(Op.Equal, 0).Select(code.Constant(AlmostZero), a);
            Value byBase = b * notZero.With(Op.Power, b - one);
            Value byExponent = y * notZero.Apply(Operator.Log);
            return Sum((byBase, da), (byExponent, db));
        }

        SparseRow Choose(Value mask, SparseRow ifSet, SparseRow ifClear)
        {
            SparseRow chosen = [];
            foreach (int input in ifSet.Keys.Union(ifClear.Keys))
            {
                chosen[input] = mask.Select(ifSet.GetValueOrDefault(input, zero), ifClear.GetValueOrDefault(input, zero));
            }

            return chosen;
        }

        SparseRow Sum(params (Value Factor, SparseRow Gradient)[] terms)
        {
            SparseRow sum = [];
            foreach ((Value factor, SparseRow gradient) in terms)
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
