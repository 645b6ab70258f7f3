using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Uncertainty;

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

/// <summary>
/// Gives the names and calls of one formula their meaning. Only a formula with an owner may hold distributions.
/// </summary>
internal sealed class Binder(SymbolTable table, ProblemList problems, Formula formula, Symbol? owner = null)
{
    private const string Truncated = "truncated";
    private static readonly Constant Unknown = new(double.NaN);

    private static readonly Dictionary<string, SymbolKind> Reductions = new()
    {
        ["total"] = SymbolKind.Total,
        ["peak"] = SymbolKind.Peak,
        ["peak_day"] = SymbolKind.PeakDay,
        ["final"] = SymbolKind.Final,
    };

    private int _draws;
    private bool _mayReproduce;

    public Expr Bind(Scope scope)
    {
        _mayReproduce |= scope == Scope.Measure;
        return Bind(formula.Syntax, scope);
    }

    /// <summary>An intervention's <c>when</c>.</summary>
    public Expr BindTrigger()
    {
        _mayReproduce = true;
        return Bind(Scope.Row);
    }

    private Expr Bind(Syntax syntax, Scope scope) =>
        syntax switch
        {
            NumberSyntax number => new Constant(number.Value),
            DateSyntax date => BindDate(date),
            NameSyntax name => BindName(name, scope),
            OperatorSyntax operation => new Operation(operation.Operator, BindAll(operation.Operands, scope)),
            SeriesSyntax series => BindSeries(series, scope),
            _ => BindCall((CallSyntax)syntax, scope),
        };

    private Expr[] BindAll(IEnumerable<Syntax> parts, Scope scope) => [.. parts.Select(part => Bind(part, scope))];

    private Constant BindDate(DateSyntax syntax) =>
        table.DayOf(syntax.Date) is { } day
            ? new Constant(day)
            : Fail(
                syntax,
                "a date needs the date of day 0; add 'time: { start: … }', or write a day number in place of "
                    + Wording.Quote(Dates.Format(syntax.Date))
            );

    private Expr BindName(NameSyntax name, Scope scope)
    {
        string quoted = Wording.Quote(name.Name);
        return table.Find(name.Name) switch
        {
            null when name.Name == "pi" => new Constant(Math.PI),
            null when name.Name is "r0" or "rt" && !_mayReproduce => Fail(
                name,
                $"{quoted} may stand only in a measure or a "
                    + $"'when'{(name.Name == "rt" ? ", or in a scenario's list of outputs" : "")}; move it there"
            ),
            null when name.Name == "r0" => new Variable(table.R0.Slot),
            null when name.Name == "rt" => new Variable(table.Rt.Slot),
            null when table.FlowIndices.ContainsKey(name.Name) => Fail(
                name,
                $"{quoted} is a flow; an output can use incidence({name.Name}) or cumulative({name.Name})"
            ),
            null => Fail(name, $"unknown name {quoted}; {table.Suggest(name.Name, symbol => IsInScope(symbol, scope))}"),
            var symbol when IsInScope(symbol, scope) => new Variable(
                (scope is Scope.Rate or Scope.Row ? table.AsChanged(symbol) : symbol).Slot
            ),
            _ when owner?.Kind == SymbolKind.Setting => Fail(
                name,
                $"only parameters may stand here, not {quoted}; in an intervention, use 'when' or 'fraction' for that"
            ),
            _ when scope == Scope.Measure => Fail(
                name,
                $"a measure is one number, but {quoted} changes with time; write final({name.Name}) or peak({name.Name})"
            ),
            var symbol => Fail(
                name,
                $"a parameter may use only parameters and t, but {quoted} is {SymbolTable.Describe(symbol.Kind)}; use a 'let'"
            ),
        };
    }

    private static bool IsInScope(Symbol symbol, Scope scope) =>
        scope switch
        {
            Scope.Parameter => symbol.Kind is SymbolKind.Parameter or SymbolKind.Time,
            Scope.Measure => symbol.Kind is SymbolKind.Parameter or SymbolKind.Let,
            _ => true,
        };

    private Expr BindSeries(SeriesSyntax syntax, Scope scope)
    {
        if (scope == Scope.Measure)
        {
            return Fail(syntax, "a measure is one number, but a series changes with time; put it inside final(…) or peak(…)");
        }

        if (table.FindSeries(syntax, formula.PlaceOf(syntax)) is not { } series)
        {
            return Unknown;
        }

        var sinceKnot = new Operation(Operator.Subtract, new Variable(Model.TimeSlot), new Variable(series.Knot.Slot));
        return new Operation(
            Operator.Add,
            new Variable(series.Level.Slot),
            new Operation(Operator.Multiply, new Variable(series.Slope.Slot), sinceKnot)
        );
    }

    private Expr BindCall(CallSyntax call, Scope scope)
    {
        if (Operators.Functions.TryGetValue(call.Function, out Operator op))
        {
            return BindFunction(call, op, scope);
        }

        if (Reductions.TryGetValue(call.Function, out SymbolKind kind))
        {
            return BindReduction(call, kind, scope);
        }

        if (call.Function is "incidence" or "cumulative")
        {
            return BindFlowTotal(call, scope);
        }

        if (call.Function == Truncated || Keywords.Parse<DistributionKind>(call.Function) is not null)
        {
            return BindDraw(call, scope);
        }

        string[] known =
        [
            .. Operators.Functions.Keys,
            .. Keywords.All<DistributionKind>(),
            Truncated,
            "series",
            "incidence",
            "cumulative",
            .. Reductions.Keys,
        ];
        string mend = call.Function switch
        {
            "ln" => "the natural logarithm is 'log'",
            "pow" => "write a power as a ^ b",
            _ when table.Find(call.Function) is not null => "to multiply, put '*' before the '('",
            _ => Wording.Suggest(call.Function, known),
        };
        return Fail(call, $"unknown function {Wording.Quote(call.Function)}; {mend}");
    }

    private Expr BindFunction(CallSyntax call, Operator op, Scope scope)
    {
        Expr[] arguments = BindAll(call.Arguments, scope);
        if (op is Operator.Min or Operator.Max && arguments.Length >= 2)
        {
            return arguments.Aggregate((left, right) => new Operation(op, left, right));
        }

        string[] expected = op switch
        {
            Operator.If => ["test", "a", "b"],
            Operator.Min or Operator.Max => ["a", "b"],
            _ => ["x"],
        };
        return Takes(call, expected) ? new Operation(op, arguments) : Unknown;
    }

    private Expr BindReduction(CallSyntax call, SymbolKind kind, Scope scope)
    {
        if (scope != Scope.Measure)
        {
            return Fail(call, $"{call.Function}(…) runs over a whole member; use it under 'measures', and not inside another");
        }

        if (!Takes(call, "output"))
        {
            return Unknown;
        }

        Expr row = Bind(call.Arguments[0], Scope.Row);
        Symbol reduction = table.Add(call.Function, kind, formula.PlaceOf(call));
        reduction.Definition = row;
        return new Variable(reduction.Slot);
    }

    private Expr BindFlowTotal(CallSyntax call, Scope scope)
    {
        if (scope != Scope.Row)
        {
            return Fail(
                call,
                scope == Scope.Measure
                    ? $"a measure is one number; write {(call.Function == "incidence" ? "total" : "final")}({call.Function}(…))"
                    : $"{call.Function}(…) may stand only in outputs and measures; count it in a compartment instead"
            );
        }

        SortedSet<int> flows = [];
        foreach (Syntax argument in call.Arguments)
        {
            if (argument is not NameSyntax { Name: var name })
            {
                Fail(argument, $"{call.Function}(…) takes the names of flows; separate several with commas");
            }
            else if (!table.FlowIndices.TryGetValue(name, out int flow))
            {
                Fail(argument, $"the model has no flow {Wording.Quote(name)}; {Wording.Suggest(name, table.FlowIndices.Keys)}");
            }
            else if (!flows.Add(flow))
            {
                Fail(argument, $"{Wording.Quote(name)} is named twice; keep one");
            }
        }

        return call.Arguments.Length > 0 || Takes(call, "flow")
            ? new FlowTotal(call.Function == "incidence", [.. flows])
            : Unknown;
    }

    private Expr BindDraw(CallSyntax call, Scope scope)
    {
        if (owner is null)
        {
            return Fail(
                call,
                "a distribution may stand only in a parameter, an initial value or an intervention; make it a parameter, and use that here"
            );
        }

        string name = $"{owner.Label}#{_draws++}";
        bool isBare = ReferenceEquals(call, formula.Syntax);
        Expr low = new Constant(isBare ? owner.Min : double.NegativeInfinity);
        Expr high = new Constant(isBare ? owner.Max : double.PositiveInfinity);
        Syntax inner = call;
        while (inner is CallSyntax { Function: Truncated } cut)
        {
            if (!Takes(cut, "distribution", "low", "high"))
            {
                return Unknown;
            }

            low = new Operation(Operator.Max, low, Bind(cut.Arguments[1], scope));
            high = new Operation(Operator.Min, high, Bind(cut.Arguments[2], scope));
            inner = cut.Arguments[0];
        }

        if (inner is not CallSyntax source || Keywords.Parse<DistributionKind>(source.Function) is not { } kind)
        {
            return Fail(inner, "truncated(…) takes a distribution first, such as truncated(normal(0.3, 0.1), 0, 1)");
        }

        if (!Takes(source, Distribution.ArgumentsOf(kind)))
        {
            return Unknown;
        }

        Expr[] arguments = BindAll(source.Arguments, scope);
        Symbol level = table.Add(name, SymbolKind.Level, formula.PlaceOf(call));
        level.Definition = new Constant(0.5);
        Symbol draw = table.Add(name, SymbolKind.Draw, formula.PlaceOf(call));
        draw.Definition = new Quantile(kind, arguments, low, high, level.Slot);
        owner.OwnsDraw = true;
        return new Variable(draw.Slot);
    }

    private bool Takes(CallSyntax call, params string[] arguments)
    {
        if (call.Arguments.Length != arguments.Length)
        {
            string count = arguments.Length == 1 ? "1 argument" : $"{arguments.Length} arguments";
            Fail(
                call,
                $"{call.Function} takes {count}, not {call.Arguments.Length}; write {call.Function}({string.Join(", ", arguments)})"
            );
        }

        return call.Arguments.Length == arguments.Length;
    }

    private Constant Fail(Syntax where, string message)
    {
        problems.Error(formula.PlaceOf(where), message);
        return Unknown;
    }
}
