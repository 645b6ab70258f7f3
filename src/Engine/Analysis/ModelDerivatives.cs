namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// A model's rates of change and their exact derivatives, with every parameter read from its slot. Threads share it.
/// </summary>
internal sealed class ModelDerivatives
{
    private readonly Lazy<Routine> _curvature;

    public ModelDerivatives(Model model)
    {
        model = Remainders.WrittenOut(model);
        Tallies = Analysis.Tallies.In(model);
        Model = Analysis.Tallies.Without(model, Tallies);
        Groups = new Groups(Model);
        Obstacle = NextGeneration.Obstacle(Model);

        var code = new CodeBuilder();
        Inputs exact = Inputs.FromSlots(code) with { IsDayZero = true };
        Inputs inputs = exact with { Replace = Traces.WithoutHigherPower };
        Value[] state = [.. Model.Compartments.Select(inputs.State)];
        Value[] rates = RatesFrom(inputs);
        (Value[] change, Value[] turnover) = ChangeFrom(rates, code);
        Change = code.Finish([.. change, .. turnover]);
        Rates = code.Finish(rates);

        SparseRow[] gradients = Derivatives.Of(change, state);
        JacobianPlaces = PlacesIn(gradients);
        Jacobian = code.Finish(EntriesIn(gradients));
        if (Obstacle is null)
        {
            var matrix = new NextGeneration(Model, inputs);
            Types = matrix.Types;
            Generation = code.Finish(matrix.Results);
            InfectionPlaces = PlacesIn(matrix.F);
            TransitionPlaces = PlacesIn(matrix.V);
            Linearisation = code.Finish(EntriesIn([.. matrix.F, .. matrix.V]));
            RatesAndSlopes = MayBeSteep() ? code.Finish([.. rates, .. SlopesOf(rates, inputs)]) : null;
        }

        _curvature = new Lazy<Routine>(() => CurvatureFrom(exact, state));
    }

    /// <summary>With its tallies held still, and its <see cref="Remainders"/> written out.</summary>
    public Model Model { get; }

    public Symbol[] Tallies { get; }

    public Groups Groups { get; }

    /// <summary>Why the model has no next-generation matrix, if it has none.</summary>
    public Finding? Obstacle { get; }

    /// <summary>By flow.</summary>
    public Routine Rates { get; }

    /// <summary>Each flow's rate, then its slope as all the infected rise together. Null if no slope can be infinite.</summary>
    public Routine? RatesAndSlopes { get; }

    /// <summary>Each compartment's rate of change, then the sum of the sizes of its flows.</summary>
    public Routine Change { get; }

    /// <summary>The entries at <see cref="JacobianPlaces"/>.</summary>
    public Routine Jacobian { get; }

    public (int Row, int Column)[] JacobianPlaces { get; }

    /// <summary>The second derivative of each rate of change, along a direction held in the slots after the model's.</summary>
    public Routine Curvature => _curvature.Value;

    /// <summary>The results of <see cref="NextGeneration"/>, unless there is an obstacle.</summary>
    public Routine? Generation { get; }

    public Symbol[] Types { get; } = [];

    /// <summary>The entries of F at <see cref="InfectionPlaces"/>, then those of V at <see cref="TransitionPlaces"/>.</summary>
    public Routine? Linearisation { get; }

    public (int Row, int Column)[] InfectionPlaces { get; } = [];

    public (int Row, int Column)[] TransitionPlaces { get; } = [];

    private static (int Row, int Column)[] PlacesIn(SparseRow[] rows)
    {
        List<(int, int)> places = [];
        foreach ((int row, SparseRow entries) in rows.Index())
        {
            places.AddRange(entries.Keys.Select(column => (row, column)));
        }

        return [.. places];
    }

    private static IEnumerable<Value> EntriesIn(SparseRow[] rows) => rows.SelectMany(entries => entries.Values);

    private Value[] RatesFrom(Inputs inputs)
    {
        var lowering = new Lowering(inputs, Model.BehindRates());
        return [.. Model.Flows.Select(flow => lowering.Number(flow.Rate))];
    }

    private (Value[] Change, Value[] Turnover) ChangeFrom(Value[] rates, CodeBuilder code)
    {
        Value[] change = Array.ConvertAll(Model.Compartments, _ => code.Constant(0));
        Value[] turnover = [.. change];
        foreach ((Flow flow, Value rate) in Model.Flows.Zip(rates))
        {
            Add(flow.From, -1, rate);
            Add(flow.To, 1, rate);
        }

        return (change, turnover);

        void Add(Symbol? end, int sign, Value rate)
        {
            if (end is not null)
            {
                int i = Model.IndexOf(end);
                change[i] = change[i].PlusProduct(sign, rate);
                turnover[i] = turnover[i].PlusProduct(1, rate.Apply(Op.Abs));
            }
        }
    }

    // Sums, products and quotients of the state have a slope wherever they have a value.
    private bool MayBeSteep()
    {
        Expr[] rates = Model.Flows.Where(Model.TouchesInfected).Rates();
        return Model.PartsOf(rates).OfType<Operation>().Any(IsRough);

        bool IsRough(Operation part) =>
            part.Operator is not (Operator.Add or Operator.Subtract or Operator.Multiply or Operator.Divide)
            && Model.UsesOf(part).HasFlag(Uses.State);
    }

    private Value[] SlopesOf(Value[] rates, Inputs inputs)
    {
        Value[] infected = [.. Model.Compartments.Where(Model.Infection.Holds).Select(inputs.State)];
        Value[] together = Array.ConvertAll(infected, value => value.Code.Constant(1));
        return Derivatives.Along(rates, infected, together);
    }

    private Routine CurvatureFrom(Inputs inputs, Value[] state)
    {
        CodeBuilder code = inputs.Time.Code;
        Value[] change = ChangeFrom(RatesFrom(inputs), code).Change;
        IEnumerable<int> slots = Enumerable.Range(Model.Symbols.Count, state.Length);
        Value[] direction = [.. slots.Select(code.LoadFixed)];
        Value[] slope = Derivatives.Along(change, state, direction);
        return code.Finish(Derivatives.Along(slope, state, direction));
    }
}
