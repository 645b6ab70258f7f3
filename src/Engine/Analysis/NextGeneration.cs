namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Writes the code of the next-generation matrix F·V⁻¹ (van den Driessche and Watmough 2002), kept to the compartments
/// that new infections enter (Diekmann, Heesterbeek and Roberts 2010). Its entries are amounts per case, and a flow that
/// slows as infection grows counts as no transmission. Neither changes R0. They make rt the infections that each case causes.
/// </summary>
internal sealed class NextGeneration
{
    private const double Rounding = 1e-12;

    public NextGeneration(Model model, Inputs inputs)
    {
        CodeBuilder code = inputs.Time.Code;
        Value zero = code.Constant(0);
        List<Symbol> infected = [.. model.Compartments.Where(model.Infection.Holds)];
        var amounts = new AmountsPerCase(model, infected, inputs);

        SortedDictionary<int, Value>[] f = [.. infected.Select(_ => new SortedDictionary<int, Value>())];
        SortedDictionary<int, Value>[] v = [.. infected.Select((_, i) => new SortedDictionary<int, Value> { [i] = zero })];
        Value[] turnover = [.. infected.Select(_ => zero)];
        foreach (Flow flow in model.Flows.Where(flow => model.Infection.Holds(flow.From) || model.Infection.Holds(flow.To)))
        {
            bool isInfection = model.Infection.Holds(flow);
            int from = infected.IndexOf(flow.From!),
                to = infected.IndexOf(flow.To!);
            foreach ((int column, Value slope) in amounts.Of(flow))
            {
                Add(v, from, column, slope);
                Add(isInfection ? f : v, to, column, isInfection ? slope.With(Op.Max, 0) : -slope);
                turnover[column] += isInfection && from < 0 ? zero : slope.Apply(Op.Abs);
            }
        }

        // V's pivots are all positive exactly when infection dies out without transmission.
        var transitions = new SparseLu(v);
        Value diesOut = transitions
            .Pivots.Zip(turnover)
            .Aggregate(code.True, (all, pivot) => all & pivot.First > Rounding * pivot.Second);
        int[] entered = [.. Enumerable.Range(0, infected.Count).Where(row => f[row].Count > 0)];
        Dictionary<int, Value[]> stays = entered.ToDictionary(
            start => start,
            start => transitions.Solve([.. infected.Select((_, i) => code.Constant(i == start ? 1 : 0))])
        );
        int[] types = [.. entered.Where(start => entered.Any(row => Entry(row, start).AsConstant != 0))];
        Types = [.. types.Select(type => infected[type])];
        Results = [diesOut, .. types.SelectMany(row => types.Select(start => Entry(row, start)))];

        Value Entry(int row, int start) =>
            f[row]
                .Where(entry => stays[start][entry.Key].AsConstant != 0)
                .Aggregate(zero, (sum, entry) => sum.PlusProduct(entry.Value, stays[start][entry.Key]));

        void Add(SortedDictionary<int, Value>[] matrix, int row, int column, Value amount)
        {
            if (row >= 0)
            {
                matrix[row][column] = matrix[row].GetValueOrDefault(column, zero).PlusProduct(1, amount);
            }
        }
    }

    /// <summary>
    /// The compartments that new infections enter and that lead to transmission: the matrix's rows and columns.
    /// </summary>
    public Symbol[] Types { get; }

    /// <summary>A mask that says whether infection dies out without transmission, then the matrix, row by row.</summary>
    public Value[] Results { get; }

    /// <summary>Why the model has no such matrix whatever its values, if it has none.</summary>
    public static string? Obstacle(Model model) =>
        !model.Compartments.Any(compartment => compartment.IsInfected) ? "no compartment is marked 'infected: true'"
        : !model.Flows.Any(flow => flow.IsInfection) ? "no flow is marked 'infection: true'"
        : model.Flows.FirstOrDefault(flow => flow.IsInfection && flow.To is not { IsInfected: true }) is { } stray
            ? $"the infection flow {stray.Name} does not lead to a compartment marked 'infected: true'"
        : null;

    /// <summary>The reproduction number, from the values of <see cref="Results"/>; NaN if it is undefined.</summary>
    public static double Radius(ReadOnlySpan<double> results, int size) =>
        ScalarInterpreter.IsSet(results[0]) ? DenseLinearAlgebra.Radius(results[1..], size) : double.NaN;
}
