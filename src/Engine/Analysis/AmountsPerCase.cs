namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Splits a rate into an amount for each case in each infected compartment. Without infection these are the rate's slopes.
/// With it they still add up to the rate, as slopes do not where it saturates, so rt is above 1 just when infection grows.
/// </summary>
internal sealed class AmountsPerCase
{
    // Below this share of everyone, the difference that infection makes to a rate can be lost to rounding.
    private const double FewCases = 1e-9;

    private readonly Model _model;
    private readonly List<Symbol> _infected;
    private readonly Inputs _inputs;
    private readonly Symbol[] _needs;
    private readonly Lowering _values;
    private readonly Dictionary<int, SparseRow?> _ofName = [];
    private (Lowering Values, Value[] Traces)? _withoutInfection;

    public AmountsPerCase(Model model, List<Symbol> infected, Inputs inputs)
    {
        (_model, _infected, _inputs) = (model, infected, inputs);
        _needs = model.BehindRates();
        _values = new Lowering(inputs with { State = Level }, _needs);
        foreach ((int index, Symbol compartment) in infected.Index())
        {
            _ofName[compartment.Slot] = new SparseRow { [index] = Code.Constant(1) };
        }

        foreach (Symbol name in _needs.Where(symbol => symbol.IsComputed && symbol.Uses.HasFlag(Uses.State)))
        {
            _ofName[name.Slot] = Split(name.Definition, from: -1);
        }
    }

    private CodeBuilder Code => _inputs.Time.Code;

    /// <summary>By index among the infected.</summary>
    public SparseRow Of(Flow flow)
    {
        int from = _infected.IndexOf(flow.From!);
        return Split(flow.Rate, from) ?? FromSlopes(flow);
    }

    private Value Level(Symbol compartment)
    {
        Value state = _inputs.State(compartment);
        return _model.Infection.Holds(compartment) ? state + Traces.Trace : state;
    }

    /// <summary>Null unless the expression's form shows that it is 0 without infection.</summary>
    private SparseRow? Split(Expr expr, int from) =>
        expr switch
        {
            Constant { Value: 0 } => [],
            Variable variable => _ofName.GetValueOrDefault(variable.Slot),
            Operation operation => Split(operation.Operator, expr.Parts, from),
            _ => null,
        };

    private SparseRow? Split(Operator op, Expr[] parts, int from)
    {
        Expr first = parts[0];
        Expr last = parts[^1];
        return op switch
        {
            Operator.Multiply => SplitProduct(first, last, from),
            Operator.Divide => Map(Split(first, from), x => x / _values.Number(last)),
            Operator.Negate => Map(Split(first, from), x => -x),
            Operator.Add => Join(first, last, from, (x, y) => x + y),
            Operator.Subtract => Join(first, last, from, (x, y) => x - y),
            Operator.If => Join(parts[1], last, from, _values.Mask(first).Select),
            Operator.Power => SplitPower(first, last, from),
            Operator.Sqrt => SplitPower(first, new Constant(0.5), from),
            _ => null,
        };
    }

    private SparseRow? SplitPower(Expr x, Expr exponent, int from)
    {
        if (Split(x, from) is not { } amounts)
        {
            return null;
        }

        Value perUnit = Traces.PowerPerUnit(_values.Number(x), _values.Number(exponent));
        return Map(amounts, amount => amount * perUnit);
    }

    // Where both factors count cases, a flow out of an infected compartment is an amount for each of its own.
    private SparseRow? SplitProduct(Expr a, Expr b, int from)
    {
        SparseRow? first = Split(a, from);
        SparseRow? second = Split(b, from);
        bool onlySecondIsOwn = second?.ContainsKey(from) == true && first?.ContainsKey(from) != true;
        if (first is not null && !onlySecondIsOwn)
        {
            return Map(first, amount => amount * _values.Number(b));
        }

        return Map(second, amount => _values.Number(a) * amount);
    }

    private SparseRow? Join(Expr a, Expr b, int from, Func<Value, Value, Value> join)
    {
        if (Split(a, from) is not { } first || Split(b, from) is not { } second)
        {
            return null;
        }

        Value zero = Code.Constant(0);
        SparseRow joined = [];
        foreach (int index in first.Keys.Union(second.Keys))
        {
            joined[index] = join(first.GetValueOrDefault(index, zero), second.GetValueOrDefault(index, zero));
        }

        return joined;
    }

    private static SparseRow? Map(SparseRow? amounts, Func<Value, Value> change)
    {
        if (amounts is null)
        {
            return null;
        }

        SparseRow changed = [];
        foreach ((int index, Value amount) in amounts)
        {
            changed[index] = change(amount);
        }

        return changed;
    }

    // For any other form: the slopes without infection, all scaled so that they add up to what infection adds to the rate.
    private SparseRow FromSlopes(Flow flow)
    {
        (Lowering healthy, Value[] traces) = _withoutInfection ??= WithoutInfection();
        Value baseRate = healthy.Number(flow.Rate);
        SparseRow slopes = Derivatives.Of([baseRate], traces)[0];
        Value predicted = Code.Constant(0);
        bool isInfection = _model.Infection.Holds(flow);
        foreach ((int index, Value slope) in slopes.ToArray())
        {
            slopes[index] = isInfection ? slope.With(Op.Max, 0) : slope;
            predicted = predicted.PlusProduct(slopes[index], Level(_infected[index]));
        }

        Value scale = (_values.Number(flow.Rate) - baseRate) / predicted;
        Value areEnough = TotalOf(_infected) > FewCases * TotalOf(_model.Compartments);
        scale = (areEnough & scale.IsFinite()).Select(scale, Code.Constant(1));
        return Map(slopes, slope => scale * slope)!;
    }

    private Value TotalOf(IEnumerable<Symbol> compartments) =>
        compartments.Select(_inputs.State).Aggregate((sum, next) => sum + next);

    // Each trace is worked out from its compartment, so that it is a value of its own to differentiate by.
    private (Lowering, Value[]) WithoutInfection()
    {
        Value[] traces = [.. _infected.Select(TraceIn)];
        return (new Lowering(_inputs with { State = Healthy }, _needs), traces);

        Value TraceIn(Symbol compartment) => (0 * _inputs.State(compartment)) + Traces.Trace;

        Value Healthy(Symbol compartment)
        {
            int index = _infected.IndexOf(compartment);
            return index >= 0 ? traces[index] : _inputs.State(compartment);
        }
    }
}
