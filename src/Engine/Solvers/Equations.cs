using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Solvers;

/// <summary>
/// The differential equations of a model. The state is its compartments, then one running total for each set of flows
/// that an output or a trigger counts.
/// </summary>
internal sealed class Equations
{
    private readonly Symbol[] _needs;
    private readonly Dictionary<Symbol, int> _stateOf;
    private readonly IReadOnlyList<int>[] _totals;

    public Equations(Model model, IReadOnlyList<Expr> rowValues, SlotCounter slots)
    {
        Model = model;
        Watched = [.. model.Parameters.Where(parameter => parameter.IsComputed), .. model.Of(SymbolKind.Changed)];
        Expr[] driving = [.. model.Flows.Select(flow => flow.Rate), .. Watched.Select(parameter => new Variable(parameter.Slot))];
        _needs = model.Needs(driving);
        _stateOf = model.Compartments.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _totals = TotalsIn(model.PartsOf(rowValues).Concat(model.PartsOf(model.Triggers)));
        Controlled = model.Compartments.Length + TotalsIn(model.PartsOf(rowValues)).Length;
        StateSlots = [.. model.Compartments.Select(compartment => compartment.Slot), .. slots.Take(_totals.Length)];
        Edges = new TimeEdges(model, driving, slots);
        FixedSlots = [.. _needs.Where(symbol => !symbol.IsComputed && symbol.Uses == Uses.Nothing).Select(symbol => symbol.Slot)];

        static IReadOnlyList<int>[] TotalsIn(IEnumerable<Expr> parts) =>
            [.. parts.OfType<FlowTotal>().Select(total => total.Flows).DistinctBy(flows => string.Join(',', flows))];
    }

    public Model Model { get; }

    public int[] StateSlots { get; }

    /// <summary>
    /// How many states error control watches. It leaves out totals that only triggers use, so one that never fires changes
    /// no step.
    /// </summary>
    public int Controlled { get; }

    /// <summary>The parameters and draws that the equations read.</summary>
    public int[] FixedSlots { get; }

    /// <summary>The parameters that can leave their range during a run.</summary>
    public Symbol[] Watched { get; }

    public TimeEdges Edges { get; }

    public int StateOf(Symbol compartment) => _stateOf[compartment];

    public int StateOf(FlowTotal total) =>
        Model.Compartments.Length + Array.FindIndex(_totals, flows => flows.SequenceEqual(total.Flows));

    public Value[] LoadState(CodeBuilder code) => [.. StateSlots.Select(code.Load)];

    public Value[] Derivatives(Value time, Value[] state)
    {
        Lowering lowering = At(time, state);
        LinearSum[] sums = [.. state.Select(_ => new LinearSum(time.Code))];
        List<Term>[] rates = [.. Model.Flows.Select(flow => lowering.Terms(flow.Rate))];
        foreach ((Flow flow, List<Term> rate) in Model.Flows.Zip(rates))
        {
            if (flow.From is not null)
            {
                sums[StateOf(flow.From)].Add(rate.Select(term => term.Negated));
            }

            if (flow.To is not null)
            {
                sums[StateOf(flow.To)].Add(rate);
            }
        }

        foreach ((int index, IReadOnlyList<int> flows) in _totals.Index())
        {
            sums[Model.Compartments.Length + index].Add(flows.SelectMany(flow => rates[flow]));
        }

        return [.. sums.Select(sum => sum.ToValue())];
    }

    public Lowering At(Value time, Value[] state) =>
        new(
            new Inputs(time, compartment => state[StateOf(compartment)], time.Code.LoadFixed)
            {
                Switch = test => Edges.SwitchFor(test, time.Code),
                MayRegroup = true,
            },
            _needs
        );
}
