namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// A model's rates of change and their exact derivatives, with every parameter as it is at day 0. Threads share it.
/// </summary>
internal sealed class ModelDerivatives
{
    private readonly Lazy<Routine> _curvature;

    public ModelDerivatives(Model model)
    {
        Tallies = Analysis.Tallies.In(model);
        Model = model = Analysis.Tallies.Without(model, Tallies);
        var code = new CodeBuilder();
        Inputs inputs = Inputs.FromSlots(code) with { IsDayZero = true };
        var lowering = new Lowering(inputs, model.Needs(model.Flows.Select(flow => flow.Rate)));
        Value[] state = [.. model.Compartments.Select(inputs.State)];
        Value[] change = [.. state.Select(_ => code.Constant(0))],
            turnover = [.. change];
        foreach (Flow flow in model.Flows)
        {
            Value rate = lowering.Number(flow.Rate);
            foreach ((Symbol? end, int sign) in new[] { (flow.From, -1), (flow.To, 1) }.Where(entry => entry.Item1 is not null))
            {
                int i = IndexOf(end!);
                (change[i], turnover[i]) = (change[i].PlusProduct(sign, rate), turnover[i].PlusProduct(1, rate.Apply(Op.Abs)));
            }
        }

        Change = code.Finish([.. change, .. turnover]);
        Rates = code.Finish(model.Flows.Select(flow => lowering.Number(flow.Rate)));
        SortedDictionary<int, Value>[] gradients = Derivatives.Of(change, state);
        JacobianPlaces = [.. gradients.SelectMany((gradient, row) => gradient.Keys.Select(column => (row, column)))];
        Jacobian = code.Finish(gradients.SelectMany(gradient => gradient.Values));
        if (NextGeneration.Obstacle(model) is null)
        {
            var matrix = new NextGeneration(model, inputs);
            (Types, Generation) = (matrix.Types, code.Finish(matrix.Results));
        }

        _curvature = new Lazy<Routine>(() =>
        {
            Value[] direction = [.. state.Select((_, i) => code.LoadFixed(model.Symbols.Count + i))];
            return code.Finish(Derivatives.Along(Derivatives.Along(change, state, direction), state, direction));
        });
        Groups = new Groups(model);
    }

    /// <summary>With its tallies held still.</summary>
    public Model Model { get; }

    public Symbol[] Tallies { get; }

    /// <summary>By flow.</summary>
    public Routine Rates { get; }

    public Groups Groups { get; }

    /// <summary>Each compartment's rate of change, then the sum of the sizes of its flows.</summary>
    public Routine Change { get; }

    /// <summary>The entries at <see cref="JacobianPlaces"/>.</summary>
    public Routine Jacobian { get; }

    public (int Row, int Column)[] JacobianPlaces { get; }

    /// <summary>The second derivative of each rate of change, along a direction held in the slots after the model's.</summary>
    public Routine Curvature => _curvature.Value;

    /// <summary>The results of <see cref="NextGeneration"/>, if the model has the marks for it.</summary>
    public Routine? Generation { get; }

    public Symbol[] Types { get; } = [];

    public int IndexOf(Symbol compartment) => compartment.Slot - Model.Compartments[0].Slot;
}
