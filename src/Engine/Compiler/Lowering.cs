using System.Diagnostics;

namespace ZikaCluster.Engine.Compiler;

/// <summary>Where the inputs of a model's expressions come from, in the code being built.</summary>
internal sealed record Inputs(Value Time, Func<Symbol, Value> State, Func<int, Value> Fixed)
{
    public Func<FlowTotal, Lowering, Value>? FlowTotal { get; init; }

    /// <summary>Gives a mask in place of a comparison, or null to have it worked out.</summary>
    public Func<Expr, Value?>? Switch { get; init; }

    /// <summary>Given a part of an expression and its value, gives the value to use.</summary>
    public Func<Expr, Value, Value>? Replace { get; init; }

    /// <summary>Whether arithmetic may be rearranged for speed, at the cost of its last digit.</summary>
    public bool MayRegroup { get; init; }

    /// <summary>Whether parameters that vary in time are read from their slots, as they are at day 0.</summary>
    public bool IsDayZero { get; init; }

    /// <summary>Every input straight from its own slot.</summary>
    public static Inputs FromSlots(CodeBuilder code) =>
        new(code.Load(Model.TimeSlot), symbol => code.Load(symbol.Slot), code.LoadFixed);
}

/// <summary>Turns a model's expressions into straight-line code, for one time and state.</summary>
internal sealed class Lowering
{
    private const int LargestUnrolledPower = 8;
    private readonly CodeBuilder _code;
    private readonly Inputs _inputs;
    private readonly Dictionary<int, Value> _symbols = [];

    /// <summary>Works out the given symbols first, in order, so that a long chain of names needs no recursion.</summary>
    public Lowering(Inputs inputs, IEnumerable<Symbol> needed)
    {
        _code = inputs.Time.Code;
        _inputs = inputs;
        // Rates never use a flow total, so each is known before anything that counts it.
        foreach (Symbol symbol in needed.OrderBy(symbol => (symbol.Uses & Uses.FlowTotals) != 0))
        {
            _symbols[symbol.Slot] = symbol.Kind switch
            {
                SymbolKind.Time => inputs.Time,
                SymbolKind.Compartment or SymbolKind.Rt => inputs.State(symbol),
                SymbolKind.Parameter when inputs.IsDayZero => inputs.Fixed(symbol.Slot),
                _ => symbol.IsComputed ? Number(symbol.Definition) : inputs.Fixed(symbol.Slot),
            };
        }
    }

    public Value this[Symbol symbol] => _symbols[symbol.Slot];

    public Value Number(Expr expr) =>
        expr switch
        {
            Constant constant => _code.Constant(constant.Value),
            Variable variable => _symbols[variable.Slot],
            FlowTotal total => _inputs.FlowTotal!(total, this),
            Operation { Operator: Operator.Add or Operator.Subtract or Operator.Multiply or Operator.Divide }
                when _inputs.MayRegroup => new LinearSum(_code).Add(Terms(expr)).ToValue(),
            Operation operation => Replaced(operation, Number(operation.Operator, operation)),
            _ => throw new UnreachableException(),
        };

    public Value Mask(Expr expr) =>
        _inputs.Switch?.Invoke(expr)
        ?? expr switch
        {
            Operation { Operator: Operator.Less, Parts: [var a, var b] } => Number(a) < Number(b),
            Operation { Operator: Operator.LessOrEqual, Parts: [var a, var b] } => Number(a) <= Number(b),
            Operation { Operator: Operator.Greater, Parts: [var a, var b] } => Number(a) > Number(b),
            Operation { Operator: Operator.GreaterOrEqual, Parts: [var a, var b] } => Number(a) >= Number(b),
            Operation { Operator: Operator.Equal, Parts: [var a, var b] } => Number(a).With(Op.Equal, Number(b)),
            Operation { Operator: Operator.NotEqual, Parts: [var a, var b] } => !Number(a).With(Op.Equal, Number(b)),
            Operation { Operator: Operator.And, Parts: [var a, var b] } => Mask(a) & Mask(b),
            Operation { Operator: Operator.Or, Parts: [var a, var b] } => Mask(a) | Mask(b),
            Operation { Operator: Operator.Not, Parts: [var a] } => !Mask(a),
            _ => !Number(expr).With(Op.Equal, 0),
        };

    /// <summary>An expression as a sum of products.</summary>
    public List<Term> Terms(Expr expr)
    {
        List<Term> terms = [];
        Collect(expr, sign: 1);
        return terms;

        void Collect(Expr part, int sign)
        {
            if (part is Operation { Operator: Operator.Add or Operator.Subtract } sum)
            {
                Collect(sum.Parts[0], sign);
                Collect(sum.Parts[1], sum.Operator == Operator.Add ? sign : -sign);
            }
            else
            {
                List<(Value, bool)> factors = [(_code.Constant(sign), false)];
                Factor(part, divides: false, factors);
                terms.Add(Term.Of(factors));
            }
        }
    }

    private Value Replaced(Expr expr, Value value) => _inputs.Replace?.Invoke(expr, value) ?? value;

    private void Factor(Expr expr, bool divides, List<(Value, bool)> factors)
    {
        if (expr is Operation { Operator: Operator.Multiply or Operator.Divide } product)
        {
            Factor(product.Parts[0], divides, factors);
            Factor(product.Parts[1], divides ^ (product.Operator == Operator.Divide), factors);
        }
        else
        {
            factors.Add((Number(expr), divides));
        }
    }

    private Value Number(Operator op, Expr whole) =>
        op switch
        {
            >= Operator.Less and <= Operator.Not => Mask(whole).Select(_code.Constant(1), _code.Constant(0)),
            Operator.If => Mask(whole.Parts[0]).Select(Number(whole.Parts[1]), Number(whole.Parts[2])),
            Operator.Power => Power(Number(whole.Parts[0]), Number(whole.Parts[1])),
            _ when whole.Parts is [var a, var b] => Number(a).With(OpFor(op), Number(b)),
            _ => Number(whole.Parts[0]).Apply(OpFor(op)),
        };

    private static Op OpFor(Operator op) =>
        op switch
        {
            Operator.Add => Op.Add,
            Operator.Subtract => Op.Subtract,
            Operator.Multiply => Op.Multiply,
            Operator.Divide => Op.Divide,
            Operator.Negate => Op.Negate,
            Operator.Min => Op.Min,
            Operator.Max => Op.Max,
            Operator.Abs => Op.Abs,
            Operator.Sqrt => Op.Sqrt,
            Operator.Exp => Op.Exp,
            Operator.Log => Op.Log,
            Operator.Sin => Op.Sin,
            Operator.Cos => Op.Cos,
            _ => throw new UnreachableException(),
        };

    private Value Power(Value x, Value exponent) =>
        _inputs.MayRegroup && exponent.AsConstant is >= 1 and <= LargestUnrolledPower and var n && double.IsInteger(n)
            ? Enumerable.Repeat(x, (int)n).Aggregate((product, factor) => product * factor)
            : x.With(Op.Power, exponent);
}
