using System.Diagnostics;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// The Taylor series in time of the solution of y′ = f(t, y), as more code. Each instruction of f has a recurrence that gives
/// its next term from the earlier ones (Moore 1966; Jorba and Zou 2005).
/// </summary>
internal sealed class TaylorSeries
{
    private readonly CodeBuilder _code;
    private readonly Value _time;
    private readonly Value[] _state;
    private readonly Value[] _slope;
    private readonly Value _zero;
    private readonly int[] _varying;
    private readonly HashSet<int> _ofState;
    private readonly Dictionary<(int Id, int Term), Value> _terms = [];
    private readonly Dictionary<int, Value> _ahead = [];

    public TaylorSeries(Value time, Value[] state, Value[] slope)
    {
        _code = time.Code;
        _time = time;
        _state = state;
        _slope = slope;
        _zero = _code.Constant(0);
        _varying = Array.FindAll(_code.Behind(slope), id => !_code.IsFixed(id) && _code[id].Arity > 0);
        _ofState = Following(state.Select(value => value.Id));
    }

    /// <summary>False if a rate jumps or bends with the state. One series cannot pass such a point.</summary>
    public bool Exists => _varying.All(id => IsSmooth(_code[id]) || IsChoice(_code[id]) && !ChoosesByState(id));

    /// <summary>
    /// True if time enters through more than sums, products and sine waves, so that a rate may be a narrow pulse.
    /// </summary>
    public bool MayPulse
    {
        get
        {
            HashSet<int> ofTime = Following([_time.Id]);
            return _varying.Any(id => SteepOperands(_code[id]).Any(ofTime.Contains));
        }
    }

    /// <summary>
    /// True if f has a function that can rise from flat to steep, so that terms may still be growing at the last.
    /// </summary>
    public bool MaySteepen => _varying.Any(id => _code[id].IsCall && SteepOperands(_code[id]).Length > 0);

    /// <summary>How many instructions of f are linear in what varies, and how many multiply series together.</summary>
    public (int Linear, int Products, int Calls) Size
    {
        get
        {
            int products = _varying.Count(id => IsProduct(_code[id]));
            int calls = _varying.Count(id => _code[id].IsCall || _code[id].Op == Op.Sqrt);
            return (_varying.Length - products - calls, products, calls);
        }
    }

    /// <summary>
    /// Terms 0 to <paramref name="order"/> of each state. A choice on time alone goes as it does on the day that is given, which
    /// must lie before its next turn: on the turn itself it could go either way.
    /// </summary>
    public Value[][] Expand(int order, Value dayAhead)
    {
        _ahead[_time.Id] = dayAhead;
        _terms[(_time.Id, 1)] = _code.Constant(1);
        for (int k = 0; k < order; k++)
        {
            // In order, so that a long sum needs no deep recursion.
            Array.ForEach(_varying, id => Term(id, k));
            for (int i = 0; i < _state.Length; i++)
            {
                _terms[(_state[i].Id, k + 1)] = Scaled(1.0 / (k + 1), _slope[i].Id, k);
            }
        }

        return Array.ConvertAll(_state, TermsOf);

        Value[] TermsOf(Value state)
        {
            IEnumerable<int> degrees = Enumerable.Range(0, order + 1);
            return [.. degrees.Select(degree => Term(state.Id, degree))];
        }
    }

    private static bool IsSmooth(Instruction step) =>
        step.Op switch
        {
            Op.Function => Functions.Of(step.Function).Slope is not null,
            Op.Negate or Op.Add or Op.Subtract or Op.Multiply or Op.MultiplyAdd or Op.Divide or Op.Sqrt or Op.Power => true,
            Op.Sparse or Op.Total => true,
            _ => false,
        };

    private static bool IsChoice(Instruction step) => step.Op is not (Op.Function or Op.Ceiling);

    private static int[] SteepOperands(Instruction step) =>
        step.Op switch
        {
            Op.Function when step.Function is Operator.Sin or Operator.Cos => [],
            Op.Function or Op.Sqrt or Op.Power => step.Operands(),
            Op.Divide => [step.B],
            _ => [],
        };

    private bool ChoosesByState(int id)
    {
        int test = _code[id].Op == Op.Select ? _code[id].A : id;
        return _ofState.Contains(test);
    }

    private bool IsProduct(Instruction step) =>
        step.Op switch
        {
            Op.Multiply or Op.MultiplyAdd => !_code.IsFixed(step.A) && !_code.IsFixed(step.B),
            Op.Divide => !_code.IsFixed(step.B),
            _ => false,
        };

    /// <summary>Some inputs, and all in f that is worked out from them.</summary>
    private HashSet<int> Following(IEnumerable<int> inputs)
    {
        HashSet<int> found = [.. inputs];
        foreach (int id in _varying.Where(id => found.Overlaps(_code[id].Operands())))
        {
            found.Add(id);
        }

        return found;
    }

    private Value Term(int id, int k)
    {
        if (k == 0)
        {
            return new Value(_code, id);
        }

        if (!_terms.TryGetValue((id, k), out Value term))
        {
            bool isConstantInTime = _code.IsFixed(id) || _code[id].Arity == 0;
            term = _terms[(id, k)] = isConstantInTime ? _zero : Recurrence(id, k);
        }

        return term;
    }

    private Value Recurrence(int id, int k)
    {
        (Op op, int a, int b, int c, _) = _code[id];
        return op switch
        {
            Op.Negate => Plus(_zero, _code.Constant(-1), Term(a, k)),
            Op.Add => Plus(Term(a, k), _code.Constant(1), Term(b, k)),
            Op.Subtract => Plus(Term(a, k), _code.Constant(-1), Term(b, k)),
            Op.Multiply => PlusProduct(_zero, a, b, k),
            Op.MultiplyAdd => PlusProduct(Term(c, k), a, b, k),
            Op.Divide => Quotient(id, k),
            Op.Sparse or Op.Total => OfSumOverCells(_code[id], k),
            Op.Sqrt or Op.Power or Op.Function => Chain(new Value(_code, id), k),
            Op.Select => Ahead(a).Select(Term(b, k), Term(c, k)),
            Op.Min => (Ahead(a) <= Ahead(b)).Select(Term(a, k), Term(b, k)),
            Op.Max => (Ahead(a) >= Ahead(b)).Select(Term(a, k), Term(b, k)),
            Op.Abs => (Ahead(a) < _zero).Select(-Term(a, k), Term(a, k)),

            // The rest are masks.
            _ => _zero,
        };
    }

    /// <summary>A term times a constant. Along a sum the constant joins the fixed coefficients, which are hoisted.</summary>
    private Value Scaled(double scale, int id, int k)
    {
        Stack<(Value Coefficient, int Id)> parts = [];
        while (id >= 0 && LastOfSum(id) is var (coefficient, part, rest))
        {
            parts.Push((scale * coefficient, part));
            id = rest;
        }

        Value sum = id < 0 ? _zero : Plus(_zero, _code.Constant(scale), Term(id, k));
        foreach ((Value coefficient, int part) in parts)
        {
            sum = Plus(sum, coefficient, Term(part, k));
        }

        return sum;
    }

    // The rest is −1 if there is none.
    private (Value Coefficient, int Part, int Earlier)? LastOfSum(int id)
    {
        Instruction step = _code[id];
        return step.Op switch
        {
            _ when _code.IsFixed(id) => null,
            Op.Add => (_code.Constant(1), step.B, step.A),
            Op.Subtract => (_code.Constant(-1), step.B, step.A),
            Op.Multiply when _code.IsFixed(step.A) => (new Value(_code, step.A), step.B, -1),
            Op.MultiplyAdd when _code.IsFixed(step.A) => (new Value(_code, step.A), step.B, step.C),
            _ => null,
        };
    }

    private Value Plus(Value sum, Value a, Value b)
    {
        return a == _zero || b == _zero ? sum : sum.PlusProduct(a, b);
    }

    // The newest terms come last, so that the others need not wait for them.
    private Value PlusProduct(Value sum, int a, int b, int k)
    {
        for (int j = 1; j < k; j++)
        {
            sum = Plus(sum, Term(a, j), Term(b, k - j));
        }

        sum = Plus(sum, Term(a, 0), Term(b, k));
        return Plus(sum, Term(a, k), Term(b, 0));
    }

    private Value OfSumOverCells(Instruction sum, int k)
    {
        Value term = Term(sum.A, k);
        if (term == _zero)
        {
            return term;
        }

        // A term that is the same in every cell must still be there for each.
        Value whole = Term(sum.A, 0);
        term = term.Cells < whole.Cells ? term + (0 * whole) : term;
        return term.Apply(sum.Op, sum.Datum);
    }

    // From a = b × c.
    private Value Quotient(int id, int k)
    {
        Instruction step = _code[id];
        Value known = _zero;
        for (int j = 1; j <= k; j++)
        {
            known = Plus(known, Term(step.B, j), Term(id, k - j));
        }

        Value rest = Plus(Term(step.A, k), _code.Constant(-1), known);
        return Plus(_zero, 1 / Term(step.B, 0), rest);
    }

    // From y′ = g × u′, where g is the slope of y in u, and has a series of its own.
    private Value Chain(Value y, int k)
    {
        (Value u, Value g) = SlopeOf(y);
        Value sum = _zero;
        for (int j = 1; j <= k; j++)
        {
            Value ofSpeed = Plus(_zero, _code.Constant(j), Term(u.Id, j));
            sum = Plus(sum, ofSpeed, Term(g.Id, k - j));
        }

        return Plus(_zero, _code.Constant(1.0 / k), sum);
    }

    private (Value Argument, Value Slope) SlopeOf(Value y)
    {
        Instruction step = _code[y.Id];
        var a = new Value(_code, step.A);
        return step.Op switch
        {
            Op.Sqrt => (a, 0.5 / y),
            Op.Power => (new Value(_code, step.B) * a.Apply(Operator.Log), y),
            Op.Function when step.Function == Operator.Exp => (a, y),
            Op.Function => (a, Functions.Of(step.Function).Slope!(a, y)),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>What depends on time alone, as it is on the day ahead.</summary>
    private Value Ahead(int id)
    {
        if (_code.IsFixed(id))
        {
            return new Value(_code, id);
        }

        if (!_ahead.TryGetValue(id, out Value later))
        {
            later = _ahead[id] = _code.Add(_code[id].WithOperands(Ahead));
        }

        return later;
    }
}
