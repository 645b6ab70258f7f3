using Amounts = System.Collections.Generic.SortedDictionary<int, ZikaCluster.Engine.Compiler.Value>;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Splits a rate into an amount for each case in each infected compartment. Without infection these are the rate's slopes.
/// With it they still add up to the rate, as slopes do not where it saturates, so rt is above 1 just when infection grows.
/// </summary>
internal sealed class AmountsPerCase
{
    // Infection is taken just above zero, where a rate such as if(I > 0, …) has its true slope.
    private const double Trace = 1e-150;

    // Below this share of everyone, the difference that infection makes to a rate can be lost to rounding.
    private const double FewCases = 1e-9;

    private readonly Model _model;
    private readonly List<Symbol> _infected;
    private readonly Inputs _inputs;
    private readonly Symbol[] _needs;
    private readonly Lowering _values;
    private readonly Dictionary<int, Amounts?> _ofName = [];
    private (Lowering Values, Value[] Traces)? _withoutInfection;

    public AmountsPerCase(Model model, List<Symbol> infected, Inputs inputs)
    {
        (_model, _infected, _inputs) = (model, infected, inputs);
        _needs = model.Needs(model.Flows.Select(flow => flow.Rate));
        _values = new Lowering(inputs with { State = Level }, _needs);
        foreach ((int index, Symbol compartment) in infected.Index())
        {
            _ofName[compartment.Slot] = new Amounts { [index] = Code.Constant(1) };
        }

        foreach (Symbol name in _needs.Where(symbol => symbol.IsComputed && symbol.Uses.HasFlag(Uses.State)))
        {
            _ofName[name.Slot] = Split(name.Definition, from: -1);
        }
    }

    private CodeBuilder Code => _inputs.Time.Code;

    /// <summary>By index among the infected.</summary>
    public Amounts Of(Flow flow) => Split(flow.Rate, _infected.IndexOf(flow.From!)) ?? FromSlopes(flow);

    private Value Level(Symbol compartment) =>
        _model.Infection.Holds(compartment) ? _inputs.State(compartment) + Trace : _inputs.State(compartment);

    /// <summary>Null unless the expression's form shows that it is 0 without infection.</summary>
    private Amounts? Split(Expr expr, int from) =>
        expr switch
        {
            Constant { Value: 0 } => [],
            Variable variable => _ofName.GetValueOrDefault(variable.Slot),
            Operation { Operator: Operator.Multiply, Parts: [var a, var b] } => SplitProduct(a, b, from),
            Operation { Operator: Operator.Divide, Parts: [var a, var b] } => Map(Split(a, from), x => x / _values.Number(b)),
            Operation { Operator: Operator.Negate, Parts: [var a] } => Map(Split(a, from), x => -x),
            Operation { Operator: Operator.Add, Parts: [var a, var b] } => Join(a, b, from, (x, y) => x + y),
            Operation { Operator: Operator.Subtract, Parts: [var a, var b] } => Join(a, b, from, (x, y) => x - y),
            Operation { Operator: Operator.If, Parts: [var test, var a, var b] } => Join(a, b, from, _values.Mask(test).Select),
            _ => null,
        };

    // Where both factors count cases, a flow out of an infected compartment is an amount for each of its own.
    private Amounts? SplitProduct(Expr a, Expr b, int from)
    {
        Amounts? first = Split(a, from);
        Amounts? second = Split(b, from);
        if (first is not null && (second is null || first.ContainsKey(from) || !second.ContainsKey(from)))
        {
            return Map(first, amount => amount * _values.Number(b));
        }

        return Map(second, amount => _values.Number(a) * amount);
    }

    private Amounts? Join(Expr a, Expr b, int from, Func<Value, Value, Value> join)
    {
        if (Split(a, from) is not { } first || Split(b, from) is not { } second)
        {
            return null;
        }

        Value zero = Code.Constant(0);
        Amounts joined = [];
        foreach (int index in first.Keys.Union(second.Keys))
        {
            joined[index] = join(first.GetValueOrDefault(index, zero), second.GetValueOrDefault(index, zero));
        }

        return joined;
    }

    private static Amounts? Map(Amounts? amounts, Func<Value, Value> change) =>
        amounts is null ? null : new Amounts(amounts.ToDictionary(entry => entry.Key, entry => change(entry.Value)));

    // For any other form: the slopes without infection, all scaled so that they add up to what infection adds to the rate.
    private Amounts FromSlopes(Flow flow)
    {
        (Lowering healthy, Value[] traces) = _withoutInfection ??= WithoutInfection();
        Value baseRate = healthy.Number(flow.Rate);
        Amounts slopes = Derivatives.Of([baseRate], traces)[0];
        Value zero = Code.Constant(0);
        Value predicted = zero;
        foreach (int index in slopes.Keys.ToArray())
        {
            slopes[index] = _model.Infection.Holds(flow) ? slopes[index].With(Op.Max, 0) : slopes[index];
            predicted = predicted.PlusProduct(slopes[index], Level(_infected[index]));
        }

        Value scale = (_values.Number(flow.Rate) - baseRate) / predicted;
        Value cases = _infected.Select(_inputs.State).Aggregate((sum, next) => sum + next);
        Value everyone = _model.Compartments.Select(_inputs.State).Aggregate((sum, next) => sum + next);
        scale = (cases > FewCases * everyone & scale.IsFinite()).Select(scale, Code.Constant(1));
        return Map(slopes, slope => scale * slope)!;
    }

    // Each trace is worked out from its compartment, so that it is a value of its own to differentiate by.
    private (Lowering, Value[]) WithoutInfection()
    {
        Value[] traces = [.. _infected.Select(compartment => (0 * _inputs.State(compartment)) + Trace)];
        Inputs inputs = _inputs with
        {
            State = compartment => _infected.IndexOf(compartment) is >= 0 and var index ? traces[index] : _inputs.State(compartment),
        };
        return (new Lowering(inputs, _needs), traces);
    }
}
