namespace ZikaCluster.Engine.Outputs;

/// <summary>Works out a member's outputs from its interpolated states, a vector of rows at a time.</summary>
internal sealed unsafe class RowProgram
{
    private const int MostCompiledWithLoops = 4_000;

    private readonly RowLayout _layout;
    private readonly Dictionary<int, int> _curveOf;
    private readonly Routine _fixedCalls;
    private readonly int _symbols;
    private readonly Kernel _kernel;
    private readonly int[] _totalStarts;
    private readonly Dictionary<(int State, double Lag), LaggedColumn> _lagged = [];

    public RowProgram(Equations equations, IReadOnlyList<Expr> values, RowLayout layout, VectorWidth width)
    {
        _layout = layout;
        _symbols = equations.Model.Symbols.Count;
        Model model = equations.Model;
        Symbol[] needs = model.Needs(values);
        bool needsRt = needs.Any(symbol => symbol.Kind == SymbolKind.Rt);
        IEnumerable<Symbol> read = needsRt ? model.Symbols : needs;
        IEnumerable<Symbol> compartments = needsRt ? model.Compartments : OfKind(needs, SymbolKind.Compartment);
        int[] totals = TotalsIn(equations, values);
        InterpolatedStates = [.. compartments.Select(equations.StateOf), .. totals];
        _curveOf = InterpolatedStates.Index().ToDictionary(curve => curve.Item, curve => curve.Index);
        _totalStarts = [.. totals.Select(StartOf)];

        // After the days and the interpolated states come the switches, rt, lagged totals and the values that are worked out.
        var columns = new SlotCounter(1 + InterpolatedStates.Length);
        Symbol[] switches = [.. OfKind(read, SymbolKind.Switch)];
        SwitchColumns = Array.ConvertAll(switches, symbol => (symbol.Slot, layout.Start(columns.Take())));
        Rt = needsRt ? new RtColumn(model, layout, SwitchColumns, layout.Start(columns.Take()), width) : null;

        IEnumerable<FlowTotal> lagged = model.PartsOf(values)
            .OfType<FlowTotal>()
            .Where(total => total.Lag > 0);
        IEnumerable<(int, double)> lags = lagged.Select(total => (equations.StateOf(total), total.Lag));
        foreach ((int state, double lag) in lags.Distinct())
        {
            _lagged[(state, lag)] = new LaggedColumn(layout, StartOf(state), lag, layout.Start(columns.Take()));
        }

        var code = new CodeBuilder();
        var lowering = new Lowering(InputsFromColumns(equations, code), needs);
        Starts = Place(values, lowering, columns);
        Length = layout.Start(columns.Count);
        (_fixedCalls, Routine body) = Elementary.Inlined(code).FinishWithoutFixedCalls(firstSlot: _symbols);
        bool isTooLong = equations.HasLoops && body.Code.Length > MostCompiledWithLoops;
        _kernel = isTooLong ? RowInterpreter.For(body) : Kernel.CompileForRows(body, width, width.Lanes);
    }

    public RowLayout Layout => _layout;

    /// <summary>The states that the solver must interpolate.</summary>
    public int[] InterpolatedStates { get; }

    /// <summary>The switches that the solver must write on each row.</summary>
    public (int Slot, int Start)[] SwitchColumns { get; }

    /// <summary>Null unless something uses <c>rt</c>.</summary>
    public RtColumn? Rt { get; }

    /// <summary>Where each value's column starts in a member's rows.</summary>
    public int[] Starts { get; }

    /// <summary>The doubles that a member's rows take.</summary>
    public int Length { get; }

    /// <summary>The doubles that a member's values at day 0 take, with those that are worked out from them here.</summary>
    public int FixedLength => _symbols + _fixedCalls.Results.Length;

    public int ScratchLength => Math.Max(_kernel.ScratchLength, Rt?.ScratchLength ?? 0);

    /// <summary>The first row's incidence is right only if that is row 0, or if the member has written the one before.</summary>
    public void Run(double* rows, double* dayZero, double* scratch, int first, int end)
    {
        foreach (int start in _totalStarts)
        {
            rows[start - 1] = 0;
        }

        foreach (LaggedColumn column in _lagged.Values)
        {
            column.Write(rows);
        }

        Rt?.Write(rows, dayZero, scratch);
        if (_fixedCalls.Results.Length > 0)
        {
            double[] values = new ScalarInterpreter(_fixedCalls).Run(new Span<double>(dayZero, _symbols));
            values.CopyTo(new Span<double>(dayZero + _symbols, values.Length));
        }

        _kernel.RunRows(rows + first, rows + end, dayZero, scratch);
    }

    private static IEnumerable<Symbol> OfKind(IEnumerable<Symbol> symbols, SymbolKind kind) =>
        symbols.Where(symbol => symbol.Kind == kind);

    /// <summary>The states of the running totals that the values count.</summary>
    private static int[] TotalsIn(Equations equations, IReadOnlyList<Expr> values)
    {
        IEnumerable<Expr> plain = equations.Model.PartsOf(values).OfType<FlowTotal>();
        return [.. plain.Concat(equations.Weighted).Select(equations.StateOf).Distinct()];
    }

    private static Value Total(CodeBuilder code, int start, bool isIncidence) =>
        isIncidence ? code.Load(start) - code.Load(start - 1) : code.Load(start);

    // Where the weight has not changed, the plain product is kept, so that an arm that changes nothing differs by nothing.
    private static Value Weighted(int start, Value plain)
    {
        Value integral = Total(plain.Code, start, isIncidence: true);
        Value rounding = 1e-12 * plain.Code.Load(start).Apply(Op.Abs);
        return ((integral - plain).Apply(Op.Abs) <= rounding).Select(plain, integral);
    }

    private Inputs InputsFromColumns(Equations equations, CodeBuilder code)
    {
        HashSet<Expr> weighted = [.. equations.Weighted];
        Dictionary<int, int> switchStarts = SwitchColumns.ToDictionary();
        return new Inputs(code.Load(_layout.DaysStart), State, Fixed)
        {
            FlowTotal = (total, _) => Total(code, StartOfTotal(total), total.IsIncidence),
            Replace = Reweighted,
        };

        int StartOfTotal(Expr total) =>
            total is FlowTotal { Lag: > 0 and var lag }
                ? _lagged[(equations.StateOf(total), lag)].Start
                : StartOf(equations.StateOf(total));

        Value Reweighted(Expr expr, Value plain) =>
            weighted.Contains(expr) ? Weighted(StartOfTotal(expr), plain) : plain;

        Value State(Symbol symbol)
        {
            int start = symbol.Kind == SymbolKind.Rt ? Rt!.Start : StartOf(equations.StateOf(symbol));
            return code.Load(start);
        }

        Value Fixed(int slot) => switchStarts.TryGetValue(slot, out int start) ? code.Load(start) : code.Broadcast(slot);
    }

    /// <summary>Stores each value in a column, and returns where those start. Equal values share one.</summary>
    private int[] Place(IReadOnlyList<Expr> values, Lowering lowering, SlotCounter columns)
    {
        Dictionary<Value, int> stored = [];
        int[] starts = new int[values.Count];
        for (int i = 0; i < starts.Length; i++)
        {
            Value value = lowering.Number(values[i]);
            Instruction source = value.Code[value.Id];
            if (source.Op == Op.Load)
            {
                // An interpolated state is its own column.
                starts[i] = source.Slot;
            }
            else if (!stored.TryGetValue(value, out starts[i]))
            {
                starts[i] = _layout.Start(columns.Take());
                stored[value] = starts[i];
                value.Code.Store(starts[i], value);
            }
        }

        return starts;
    }

    private int StartOf(int state) => _layout.StateStart(_curveOf[state]);
}
