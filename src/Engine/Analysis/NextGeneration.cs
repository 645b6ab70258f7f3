namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Writes the code of the next-generation matrix F·V⁻¹ (van den Driessche and Watmough 2002), kept to the compartments
/// that new infections enter (Diekmann, Heesterbeek and Roberts 2010). Its entries are amounts per case, and a flow that
/// slows as infection grows counts as no transmission. Neither changes R0. They make rt the infections that each case causes.
/// </summary>
internal sealed class NextGeneration
{
    private const double Rounding = 1e-12;

    private readonly CodeBuilder _code;
    private readonly Value _zero;
    private readonly List<Symbol> _infected;

    // For each infected compartment, the sum of the sizes of what was added to its column of V.
    private readonly Value[] _turnover;

    // For each compartment that new infections enter, how long one who starts there spends in each.
    private readonly Dictionary<int, Value[]> _stays = [];

    public NextGeneration(Model model, Inputs inputs)
    {
        model = Remainders.WrittenOut(model);
        _code = inputs.Time.Code;
        _zero = _code.Constant(0);
        _infected = [.. model.Compartments.Where(model.Infection.Holds)];
        int[] all = Vectors.Indices(_infected.Count);
        F = Array.ConvertAll(all, _ => new SparseRow());
        V = Array.ConvertAll(all, i => new SparseRow { [i] = _zero });
        _turnover = Array.ConvertAll(all, _ => _zero);
        var amounts = new AmountsPerCase(model, _infected, inputs);
        foreach (Flow flow in model.Flows.Where(model.TouchesInfected))
        {
            AddFlow(flow, model.Infection.Holds(flow), amounts.Of(flow));
        }

        // Factoring uses up its rows.
        var transitions = new SparseLu(Array.ConvertAll(V, row => new SparseRow(row)));
        Value diesOut = DiesOut(transitions);
        int[] entered = Array.FindAll(all, row => F[row].Count > 0);
        foreach (int start in entered)
        {
            Value[] oneCase = Array.ConvertAll(all, i => _code.Constant(i == start ? 1 : 0));
            _stays[start] = transitions.Solve(oneCase);
        }

        int[] types = Array.FindAll(entered, start => Transmits(start, entered));
        Types = Array.ConvertAll(types, type => _infected[type]);
        List<Value> results = [diesOut];
        foreach (int row in types)
        {
            results.AddRange(types.Select(start => Entry(row, start)));
        }

        Results = [.. results];
    }

    /// <summary>New infections, by index among the infected.</summary>
    public SparseRow[] F { get; }

    /// <summary>Every other way into and out of the infected compartments, with outflow positive.</summary>
    public SparseRow[] V { get; }

    /// <summary>
    /// The compartments that new infections enter and that lead to transmission: the matrix's rows and columns.
    /// </summary>
    public Symbol[] Types { get; }

    /// <summary>A mask that says whether infection dies out without transmission, then the matrix, row by row.</summary>
    public Value[] Results { get; }

    /// <summary>Why the model has no such matrix, if its form shows that it has none.</summary>
    public static Finding? Obstacle(Model model)
    {
        if (!model.Compartments.Any(compartment => compartment.IsInfected))
        {
            return Findings.NoInfectedCompartment();
        }

        Flow[] infections = [.. model.Flows.Where(flow => flow.IsInfection)];
        if (infections.Length == 0)
        {
            return Findings.NoInfectionFlow();
        }

        if (Array.Find(infections, flow => flow.To is not { IsInfected: true }) is { } stray)
        {
            return Findings.StrayInfectionFlow(stray.Name);
        }

        return Remainders.Unwritable(model) is { } indirect ? Findings.CasesAsRemainder(indirect.Name) : null;
    }

    /// <summary>The reproduction number, from the values of <see cref="Results"/>; NaN if it is undefined.</summary>
    public static double Radius(ReadOnlySpan<double> results, int size) =>
        ScalarInterpreter.IsSet(results[0]) ? DenseLinearAlgebra.Radius(results[1..], size) : double.NaN;

    private void AddFlow(Flow flow, bool isInfection, SparseRow amounts)
    {
        int from = _infected.IndexOf(flow.From!);
        int to = _infected.IndexOf(flow.To!);
        foreach ((int column, Value amount) in amounts)
        {
            Add(V, from, column, amount);
            if (isInfection)
            {
                Add(F, to, column, amount.With(Op.Max, 0));
            }
            else
            {
                Add(V, to, column, -amount);
            }

            _turnover[column] += isInfection && from < 0 ? _zero : amount.Apply(Op.Abs);
        }
    }

    private void Add(SparseRow[] matrix, int row, int column, Value amount)
    {
        if (row >= 0)
        {
            matrix[row][column] = matrix[row].GetValueOrDefault(column, _zero).PlusProduct(1, amount);
        }
    }

    // V's pivots are all positive exactly when infection dies out without transmission.
    private Value DiesOut(SparseLu transitions)
    {
        Value all = _code.True;
        foreach ((Value pivot, Value turnover) in transitions.Pivots.Zip(_turnover))
        {
            all &= pivot > Rounding * turnover;
        }

        return all;
    }

    private bool Transmits(int start, int[] entered) => entered.Any(row => Entry(row, start).AsConstant != 0);

    private Value Entry(int row, int start)
    {
        Value sum = _zero;
        foreach ((int column, Value infections) in F[row])
        {
            Value stay = _stays[start][column];
            sum = stay.AsConstant == 0 ? sum : sum.PlusProduct(infections, stay);
        }

        return sum;
    }
}
