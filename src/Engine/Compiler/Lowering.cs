using System.Diagnostics;

namespace ZikaCluster.Engine.Compiler;

/// <summary>Turns a model's expressions into straight-line code, for one time and state.</summary>
internal sealed class Lowering
{
    public const int LargestUnrolledPower = 8;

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
            Operation operation => Replaced(operation, Apply(operation)),
            _ => throw new UnreachableException(),
        };

    public Value Mask(Expr expr)
    {
        if (expr is not Operation test || !test.Operator.IsTest())
        {
            return !Number(expr).With(Op.Equal, 0);
        }

        if (_inputs.Held?.Invoke(test) is { } held)
        {
            return held;
        }

        Expr a = test.Parts[0];
        Expr b = test.Parts[^1];
        return test.Operator switch
        {
            Operator.Less => Number(a) < Number(b),
            Operator.LessOrEqual => Number(a) <= Number(b),
            Operator.Greater => Number(a) > Number(b),
            Operator.GreaterOrEqual => Number(a) >= Number(b),
            Operator.Equal => Number(a).With(Op.Equal, Number(b)),
            Operator.NotEqual => !Number(a).With(Op.Equal, Number(b)),
            Operator.And => Mask(a) & Mask(b),
            Operator.Or => Mask(a) | Mask(b),
            _ => !Mask(a),
        };
    }

    /// <summary>The value of a rounding, or how many times the divisor of a mod goes in.</summary>
    public Value WholeNumber(Operation operation)
    {
        if (_inputs.Held?.Invoke(operation) is { } held)
        {
            return held;
        }

        Value x = Number(operation.Parts[0]);
        if (operation.Operator != Operator.Mod)
        {
            return x.Apply(operation.Operator);
        }

        Value divisor = Number(operation.Parts[1]);
        return (x / divisor).Apply(Operator.Floor);
    }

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

    private Value Apply(Operation operation)
    {
        Operator op = operation.Operator;
        Expr a = operation.Parts[0];
        Expr b = operation.Parts[^1];
        return op switch
        {
            _ when op.IsTest() => Mask(operation).Select(_code.Constant(1), _code.Constant(0)),
            _ when op.IsRounding() => WholeNumber(operation),
            Operator.If => Mask(a).Select(Number(operation.Parts[1]), Number(b)),
            Operator.Power => Power(Number(a), Number(b)),
            Operator.Mod => Remainder(operation),
            Operator.Add => Number(a) + Number(b),
            Operator.Subtract => Number(a) - Number(b),
            Operator.Multiply => Number(a).With(Op.Multiply, Number(b)),
            Operator.Divide => Number(a).With(Op.Divide, Number(b)),
            Operator.Min => Number(a).With(Op.Min, Number(b)),
            Operator.Max => Number(a).With(Op.Max, Number(b)),
            Operator.Negate => -Number(a),
            Operator.Abs => Number(a).Apply(Op.Abs),
            Operator.Sqrt => Number(a).Apply(Op.Sqrt),
            _ => Number(a).Apply(op),
        };
    }

    private Value Remainder(Operation mod)
    {
        Value dividend = Number(mod.Parts[0]);
        Value divisor = Number(mod.Parts[1]);
        Value whole = WholeNumber(mod);
        Value remainder = dividend - (divisor * whole);
        Value isNegative = divisor < _code.Constant(0);
        return isNegative.Select(remainder.With(Op.Min, 0), remainder.With(Op.Max, 0));
    }

    private Value Power(Value x, Value exponent)
    {
        double n = exponent.AsConstant ?? double.NaN;
        bool isSmallWhole = n is >= 1 and <= LargestUnrolledPower && double.IsInteger(n);
        if (!_inputs.MayRegroup || !isSmallWhole)
        {
            return x.With(Op.Power, exponent);
        }

        Value product = x;
        for (int factors = 1; factors < n; factors++)
        {
            product *= x;
        }

        return product;
    }
}
