namespace ZikaCluster.Engine.Outputs;

/// <summary>Works out a member's outputs from its strands, a vector of rows at a time.</summary>
internal sealed unsafe class RowProgram
{
    private readonly RowLayout _layout;
    private readonly VectorWidth _width;
    private readonly Kernel _kernel;
    private readonly int[] _totalStarts;

    public RowProgram(Equations equations, IReadOnlyList<Expr> values, RowLayout layout, VectorWidth width)
    {
        (_layout, _width) = (layout, width);
        Symbol[] needs = equations.Model.Needs(values);
        bool needsRt = needs.Any(symbol => symbol.Kind == SymbolKind.Rt);
        IEnumerable<Expr> counted = equations.Model.PartsOf(values).OfType<FlowTotal>().Concat(equations.Weighted);
        int[] totals = [.. counted.Select(equations.StateOf).Distinct()];
        Symbol[] switches = [.. (needsRt ? equations.Model.Symbols : needs).Where(symbol => symbol.Kind == SymbolKind.Switch)];

        // A trigger or a crossing takes a member back to the middle of a step, which needs every state's curve.
        InterpolatedStates =
            equations.Model.Triggers.Length > 0 || equations.Surfaces.All.Count > 0
                ? [.. Enumerable.Range(0, equations.StateSlots.Length)]
                :
                [
                    .. (
                        needsRt ? equations.Model.Compartments : needs.Where(symbol => symbol.Kind == SymbolKind.Compartment)
                    ).Select(equations.StateOf),
                    .. totals,
                ];
        SwitchColumns = [.. switches.Select((symbol, index) => (symbol.Slot, layout.StateStart(InterpolatedStates.Length + index)))];
        int given = 1 + InterpolatedStates.Length + switches.Length + (needsRt ? 1 : 0);
        Rt = needsRt ? new RtColumn(equations.Model, layout, SwitchColumns, layout.Start(given - 1), width) : null;
        _totalStarts = [.. totals.Select(StartOf)];

        var code = new CodeBuilder();
        var inputs = new Inputs(code.Load(layout.DaysStart), State, Fixed)
        {
            FlowTotal = (total, _) => Total(code, StartOf(equations.StateOf(total)), total.IsIncidence),
            Replace = (expr, plain) => equations.Weighted.Contains(expr) ? Weighted(StartOf(equations.StateOf(expr)), plain) : plain,
        };
        var lowering = new Lowering(inputs, needs);
        Dictionary<Value, int> computed = [];
        Starts = [.. values.Select(lowering.Number).Select(Place)];
        Length = layout.Start(given + computed.Count);
        _kernel = Kernel.Compile(code.Finish(), width, slotStride: 1);

        Value State(Symbol symbol) => code.Load(symbol.Kind == SymbolKind.Rt ? Rt!.Start : StartOf(equations.StateOf(symbol)));

        Value Fixed(int slot) =>
            Array.FindIndex(SwitchColumns, column => column.Slot == slot) is >= 0 and var index
                ? code.Load(SwitchColumns[index].Start)
                : code.Broadcast(slot);

        // A strand is its own column, and equal values share one.
        int Place(Value value)
        {
            if (code[value.Id].Op == Op.Load)
            {
                return code[value.Id].Slot;
            }

            computed.TryAdd(value, layout.Start(given + computed.Count));
            code.Store(computed[value], value);
            return computed[value];
        }
    }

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

    public int ScratchLength => Math.Max(_kernel.ScratchLength, Rt?.ScratchLength ?? 0);

    public void Run(double* rows, double* dayZero, double* scratch)
    {
        foreach (int start in _totalStarts)
        {
            rows[start - 1] = 0;
        }

        Rt?.Write(rows, dayZero, scratch);
        for (int row = 0; !_kernel.IsEmpty && row < _layout.Rows; row += _width.Lanes)
        {
            _kernel.Run(rows + row, dayZero, scratch);
        }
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

    private int StartOf(int state) => _layout.StateStart(Array.IndexOf(InterpolatedStates, state));
}
