using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Where an expression stands, which decides what it may use.</summary>
internal enum Scope
{
    Parameter,

    /// <summary>An initial or a disease-free value.</summary>
    DayZero,
    Rate,

    /// <summary>A let, an output, or the inside of peak(…) and its kin.</summary>
    Row,
    Measure,
}

/// <summary>A part of a formula whose meaning is already settled.</summary>
internal sealed record BoundSyntax(int Offset, Expr Value) : Syntax(Offset, 1);

/// <summary>
/// Gives the names and calls of one formula their meaning. Only a formula with an owner may hold distributions.
/// </summary>
internal sealed class Binder(SymbolTable table, ProblemList problems, Formula formula, Symbol? owner = null)
{
    private DrawBinder? _draws;

    /// <summary>Stands in for a part whose error is already reported.</summary>
    public static Constant Unknown { get; } = new(double.NaN);

    public static IReadOnlyList<string> BuiltInCalls { get; } =
        [
            .. Operators.Functions.Keys,
            .. DrawBinder.Calls,
            "series",
            "table",
            "incidence",
            "cumulative",
            .. ReductionBinder.Calls
        ];

    public SymbolTable Table => table;

    /// <summary>Null unless the formula is the body of one of the model's functions.</summary>
    public FunctionCall? Within { get; private init; }

    private bool MayUseR0AndRt { get; set; }

    public Expr Bind(Scope scope)
    {
        MayUseR0AndRt |= scope == Scope.Measure;
        try
        {
            return Bind(formula.Syntax, scope);
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return Unknown;
        }
    }

    /// <summary>An intervention's <c>when</c> or <c>ends_when</c>.</summary>
    public Expr BindTrigger()
    {
        MayUseR0AndRt = true;
        return Bind(Scope.Row);
    }

    public Expr Bind(Syntax syntax, Scope scope) =>
        syntax switch
        {
            BoundSyntax bound => bound.Value,
            NumberSyntax number => new Constant(number.Value),
            DateSyntax date => BindDate(date),
            NameSyntax name => BindName(name, scope),
            OperatorSyntax operation => new Operation(operation.Operator, BindAll(operation.Operands, scope)),
            SeriesSyntax series => BindSeries(series, scope),
            CellSyntax or SumSyntax or TableSyntax => Fail(syntax, Findings.CellsWithoutStrata()),
            NamedSyntax named => Fail(named, Findings.AssignmentInTest(named.Name)),
            _ => BindCall((CallSyntax)syntax, scope),
        };

    public Expr[] BindAll(Syntax[] parts, Scope scope)
    {
        var bound = new Expr[parts.Length];
        for (int part = 0; part < parts.Length; part++)
        {
            bound[part] = Bind(parts[part], scope);
        }

        return bound;
    }

    /// <summary>A binder for the body of a function that this formula calls.</summary>
    public Binder Into(FunctionCall call) =>
        new(table, problems, call.Function.Body) { Within = call, MayUseR0AndRt = MayUseR0AndRt };

    public Place PlaceOf(Syntax part) => formula.PlaceOf(part);

    public Constant Fail(Syntax where, Finding finding)
    {
        problems.Add(PlaceOf(where), finding);
        return Unknown;
    }

    private static bool IsInScope(Symbol symbol, Scope scope) =>
        scope switch
        {
            Scope.Parameter => symbol.Kind is SymbolKind.Parameter or SymbolKind.Time,
            Scope.Measure => symbol.Kind is SymbolKind.Parameter or SymbolKind.Let,
            _ => true,
        };

    private Constant BindDate(DateSyntax syntax) =>
        table.DayOf(syntax.Date) is { } day
            ? new Constant(day)
            : Fail(syntax, Findings.DateWithoutStart(syntax.Date));

    private Expr BindName(NameSyntax syntax, Scope scope)
    {
        string name = syntax.Name;
        if (Within?.Arguments.GetValueOrDefault(name) is { } argument)
        {
            return argument;
        }

        if (table.Find(name) is not { } symbol)
        {
            return BindUndeclared(syntax, scope);
        }

        if (IsInScope(symbol, scope))
        {
            bool seesInterventions = scope is Scope.Rate or Scope.Row;
            return new Variable(seesInterventions ? table.AsChanged(symbol).Slot : symbol.Slot);
        }

        if (owner?.Kind == SymbolKind.Setting)
        {
            return Fail(syntax, Findings.StateInSetting(name));
        }

        string kind = Keywords.Of(symbol.Kind);
        return Fail(syntax, scope == Scope.Measure ? Findings.MeasureVaries(name) : Findings.StateInParameter(name, kind));
    }

    private Expr BindUndeclared(NameSyntax syntax, Scope scope)
    {
        string name = syntax.Name;
        IEnumerable<string> known = table.NamesOf(symbol => IsInScope(symbol, scope));
        return name switch
        {
            "pi" => new Constant(Math.PI),
            "r0" or "rt" when !MayUseR0AndRt => Fail(syntax, Findings.MisplacedReproductionNumber(name)),
            "r0" => new Variable(table.R0.Slot),
            "rt" => new Variable(table.Rt.Slot),
            _ when table.FlowIndices.ContainsKey(name) => Fail(syntax, Findings.FlowUsedAsValue(name)),
            _ when table.Functions.Find(name) is { } own => Fail(syntax, Findings.FunctionUsedAsValue(name, own.Arguments)),
            _ => Fail(syntax, Findings.UnknownName(name, [.. Within?.Function.Arguments ?? [], .. known])),
        };
    }

    private Expr BindSeries(SeriesSyntax syntax, Scope scope)
    {
        if (scope == Scope.Measure)
        {
            return Fail(syntax, Findings.SeriesInMeasure());
        }

        if (table.FindSeries(syntax, PlaceOf(syntax)) is not { } series)
        {
            return Unknown;
        }

        var time = new Variable(Model.TimeSlot);
        var sinceKnot = new Operation(Operator.Subtract, time, new Variable(series.Knot.Slot));
        var rise = new Operation(Operator.Multiply, new Variable(series.Slope.Slot), sinceKnot);
        return new Operation(Operator.Add, new Variable(series.Level.Slot), rise);
    }

    private Expr BindCall(CallSyntax call, Scope scope)
    {
        string name = call.Function;
        if (Operators.Functions.TryGetValue(name, out BuiltInFunction? function))
        {
            return BindBuiltIn(call, function, scope);
        }

        if (call.IsFlowTotal)
        {
            return BindFlowTotal(call, scope);
        }

        if (table.Functions.Find(name) is { } own)
        {
            return table.Functions.Expand(this, call, own, scope);
        }

        // It is not among the built-in calls, so that a model may have its own function or value of this name.
        if (name == "cost" && (call.Arguments.Length == 0 || table.Find(name) is null))
        {
            bool isInPlace = scope == Scope.Measure && call.Arguments.Length == 0;
            return isInPlace ? new Variable(table.Spent.Slot) : Fail(call, Findings.MisplacedCost());
        }

        if (!BuiltInCalls.Contains(name))
        {
            bool isValue = table.Find(name) is not null;
            return Fail(call, Findings.UnknownFunction(name, isValue, [.. table.Functions.Names, .. BuiltInCalls]));
        }

        if (Within is not null)
        {
            return Fail(call, Findings.MisplacedInFunction(name));
        }

        if (ReductionBinder.Calls.Contains(name))
        {
            return ReductionBinder.Bind(this, call, scope);
        }

        if (owner is null)
        {
            return Fail(call, Findings.MisplacedDistribution());
        }

        _draws ??= new DrawBinder(this, owner);
        return _draws.Bind(call, scope, isWholeValue: ReferenceEquals(call, formula.Syntax));
    }

    private Expr BindBuiltIn(CallSyntax call, BuiltInFunction function, Scope scope)
    {
        Operator op = function.Operator;
        if (op is Operator.Min or Operator.Max && call.Arguments.Length > 2)
        {
            return BindAll(call.Arguments, scope)
                .Aggregate((left, right) => new Operation(op, left, right));
        }

        // In if(t = 30, …) a comparison was meant.
        IEnumerable<NamedSyntax> withNames = call.Arguments.OfType<NamedSyntax>();
        if (withNames.FirstOrDefault(named => !function.Arguments.Contains(named.Name)) is { } stray)
        {
            return Bind(stray, scope);
        }

        CallArguments? arguments = CallArguments.Match(this, call, function.Arguments);
        return arguments is null ? Unknown : new Operation(op, BindAll(arguments.Values, scope));
    }

    private Expr BindFlowTotal(CallSyntax call, Scope scope)
    {
        string function = call.Function;
        if (scope != Scope.Row)
        {
            bool isCost = owner?.Kind == SymbolKind.Let;
            Finding misplaced = isCost ? Findings.FlowTotalInCost() : Findings.MisplacedFlowTotal(function);
            return Fail(call, scope == Scope.Measure ? Findings.FlowTotalInMeasure(function) : misplaced);
        }

        NamedSyntax? lag = call.Arguments is [.., NamedSyntax { Name: "lag" } last] ? last : null;
        Syntax[] named = lag is null ? call.Arguments : call.Arguments[..^1];
        if (named.Length == 0)
        {
            return Fail(call, Findings.WrongArgumentCount(function, given: 0, [["flow"]]));
        }

        double days = lag is null ? 0 : lag.Value.AsNumber() ?? double.NaN;
        if (days is not (>= 0 and <= Limits.Days))
        {
            return Fail(lag!, Findings.BadLag());
        }

        SortedSet<int> flows = [];
        foreach (Syntax argument in named)
        {
            if (argument is not NameSyntax { Name: var name })
            {
                Fail(argument, Findings.NotAFlowName(function));
            }
            else if (!table.FlowIndices.TryGetValue(name, out int flow))
            {
                Fail(argument, Findings.NotInModel(name, "flow", table.FlowIndices.Keys));
            }
            else if (!flows.Add(flow))
            {
                Fail(argument, Findings.NamedTwice(name));
            }
        }

        return new FlowTotal(function == "incidence", [.. flows], days);
    }
}
