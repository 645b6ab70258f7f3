using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Binds a decision's goals. What stands inside each <c>mean</c> or <c>quantile</c> becomes one more measure.</summary>
internal sealed class GoalBinder(SymbolTable table, IReadOnlyList<Measure> measures, ProblemList problems)
{
    private readonly Dictionary<string, Measure> _measures = measures.DistinctBy(one => one.Name)
        .ToDictionary(one => one.Name);
    private readonly List<Statistic> _statistics = [];

    public List<Measure> Added { get; } = [];

    /// <summary>The first is what is minimised, and the rest are limits.</summary>
    public Goals Bind(IReadOnlyList<Assignment> goals)
    {
        Formula first = goals[0].Formula;
        var minimised = new Goal(goals[0].Name, BindOverMembers(first, first.Syntax), first.Place);
        Goal[] limits = [.. goals.Skip(1).Select(BindLimit)];
        if (_statistics.Count > Limits.Goals)
        {
            problems.Add(first.Place, Findings.TooManyStatistics());
        }

        Add(new Variable(table.Spent.Slot), level: null, first.Place);
        return new Goals(minimised, limits, _statistics);
    }

    /// <summary>What shows only once names are followed.</summary>
    public static void Check(Model model, Goals goals, ProblemList problems)
    {
        foreach (Goal goal in goals.All)
        {
            if (model.SymbolsIn(goal.Value).FirstOrDefault(DiffersBetweenMembers) is { } symbol)
            {
                problems.Add(goal.Place, Findings.OutsideStatistic(symbol.IsReduction ? $"{symbol.Name}(…)" : symbol.Name));
            }
        }

        foreach ((Statistic statistic, Measure measure) in goals.Statistics.Zip(model.Measures.TakeLast(goals.Statistics.Count)))
        {
            if ((model.UsesOf(measure.Value) & ~(Uses.Time | Uses.Switches)) != 0)
            {
                problems.Add(statistic.Symbol.Place, Findings.MeasureVaries());
            }
        }

        static bool DiffersBetweenMembers(Symbol symbol) =>
            symbol.Kind is SymbolKind.Reduction or SymbolKind.Spent or SymbolKind.R0
            || (symbol.IsUncertain && !symbol.IsChoice)
            || symbol.Uses != Uses.Nothing;
    }

    private static Syntax WithParts(Syntax syntax, Converter<Syntax, Syntax> change) =>
        syntax switch
        {
            OperatorSyntax operation => operation with { Operands = Array.ConvertAll(operation.Operands, change) },
            CallSyntax call => call with { Arguments = Array.ConvertAll(call.Arguments, change) },
            NamedSyntax named => named with { Value = change(named.Value) },
            _ => syntax,
        };

    private Goal BindLimit(Assignment limit)
    {
        Formula formula = limit.Formula;
        if (formula.Syntax is OperatorSyntax { Operator: Operator.LessOrEqual or Operator.GreaterOrEqual } test
            && test.Operands[1].AsNumber() is { } bound
            && double.IsFinite(bound))
        {
            bool isAtLeast = test.Operator == Operator.GreaterOrEqual;
            return new Goal(limit.Name, BindOverMembers(formula, test.Operands[0]), formula.Place, bound, isAtLeast);
        }

        problems.Add(formula.Place, Findings.BadLimit());
        return new Goal(limit.Name, Binder.Unknown, formula.Place);
    }

    private Expr BindOverMembers(Formula formula, Syntax whole)
    {
        var binder = new Binder(table, problems, formula);
        return BindPart(Outside(whole));

        Expr BindPart(Syntax part) => new Binder(table, problems, formula with { Syntax = part }).Bind(Scope.Measure);

        Syntax Outside(Syntax part) =>
            part switch
            {
                CallSyntax { Function: "mean" or "quantile" } call => new BoundSyntax(call.Offset, BindStatistic(call)),
                NameSyntax name when _measures.ContainsKey(name.Name) => Refused(name, Findings.OutsideStatistic(name.Name)),
                _ => WithParts(part, Outside),
            };

        Syntax Inside(Syntax part) =>
            part switch
            {
                CallSyntax { Function: "mean" or "quantile" } => Refused(part, Findings.StatisticOfStatistic()),
                CallSyntax call when ReductionBinder.Calls.Contains(call.Function) => call,
                NameSyntax name when _measures.TryGetValue(name.Name, out Measure? known) =>
                    new BoundSyntax(name.Offset, known.Value),
                NameSyntax { Name: not ("pi" or "r0") } name when table.Find(name.Name) is null =>
                    Refused(name, Findings.UnknownMeasure(name.Name, _measures.Keys)),
                _ => WithParts(part, Inside),
            };

        Syntax Refused(Syntax part, Finding finding) => new BoundSyntax(part.Offset, binder.Fail(part, finding));

        Expr BindStatistic(CallSyntax call)
        {
            string[] form = call.Function == "mean" ? ["x"] : ["x", "level"];
            if (CallArguments.Match(binder, call, form) is not { Values: var arguments })
            {
                return Binder.Unknown;
            }

            double? level = arguments.Length == 1 ? null : arguments[1].AsNumber() ?? double.NaN;
            return level is null or (>= 0 and <= 1)
                ? Add(BindPart(Inside(arguments[0])), level, binder.PlaceOf(call))
                : binder.Fail(arguments[1], Findings.BadLevel());
        }
    }

    private Variable Add(Expr ofMember, double? level, Place place)
    {
        Symbol symbol = table.Add($"statistic {_statistics.Count}", SymbolKind.Statistic, place);
        _statistics.Add(new Statistic(symbol, level));
        Added.Add(new Measure(symbol.Name, ofMember));
        return new Variable(symbol.Slot);
    }
}
