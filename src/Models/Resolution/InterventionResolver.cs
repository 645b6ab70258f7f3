using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Binds interventions, and gives each parameter that they change a second symbol for its value as changed. Rates and
/// outputs use that one. Other parameters keep using the first, unless the change carries through to them.
/// </summary>
internal sealed class InterventionResolver(SymbolTable table, ModelFile file, ProblemList problems)
{
    private const double ShortestRepeat = 1e-6;

    public Intervention[] Resolve(IReadOnlyList<InterventionEntry> entries)
    {
        if (entries.Count == 0)
        {
            return [];
        }

        var uses = new ParameterUses(table, file);
        Symbol[] carriedInto = uses.DefinedFrom(entries.SelectMany(entry => CarriedBy(entry, uses)));
        ILookup<string, ChangeEntry> all = entries.SelectMany(entry => entry.Changes)
            .ToLookup(change => change.Amount.Name);
        Intervention[] interventions = [.. entries.Select(entry => Bind(entry, all, carriedInto))];
        List<SwitchedChange> changes = [];
        foreach ((Intervention intervention, InterventionEntry entry) in interventions.Zip(entries))
        {
            Symbol[] carried = [.. CarriedBy(entry, uses)];
            foreach (Change change in intervention.Changes)
            {
                changes.Add(new SwitchedChange(intervention.Switch, change, Carries: carried.Contains(change.Parameter)));
            }
        }

        DefineChanged(changes, carriedInto);

        // Tests come last, since they see parameters as changed.
        return [.. interventions.Zip(entries, WithTests)];
    }

    private Intervention WithTests(Intervention bound, InterventionEntry entry) =>
        bound with
        {
            When = BindTest(entry.When),
            EndsWhen = BindTest(entry.EndsWhen),
        };

    private Expr? BindTest(Formula? test) => test is null ? null : new Binder(table, problems, test).BindTrigger();

    // A change that no rate would feel can only have been meant to carry.
    private IEnumerable<Symbol> CarriedBy(InterventionEntry entry, ParameterUses uses)
    {
        foreach ((_, Assignment amount) in entry.Changes)
        {
            if (table.Find(amount.Name, SymbolKind.Parameter) is not { } parameter)
            {
                continue;
            }

            if (entry.Carries is null && uses.ReachesRatesOnlyThroughOthers(parameter))
            {
                IEnumerable<string> others = uses.DefinedFrom([parameter]).Select(other => other.Name);
                problems.Add(amount.Key.Place, Findings.ChangeCarried(amount.Name, others));
                yield return parameter;
            }
            else if (entry.Carries == true)
            {
                yield return parameter;
            }
        }
    }

    /// <summary>A parameter that passes a change on gets a third symbol too, which holds only the changes that carry.</summary>
    private void DefineChanged(List<SwitchedChange> changes, Symbol[] carriedInto)
    {
        ILookup<Symbol, SwitchedChange> changesOf = changes.ToLookup(change => change.Change.Parameter);
        Dictionary<int, Symbol> carried = [];
        IEnumerable<Symbol> carrying = changes.Where(one => one.Carries)
            .Select(one => one.Change.Parameter);
        foreach (Symbol parameter in carrying.Union(carriedInto))
        {
            carried[parameter.Slot] = table.Add($"{parameter.Name}, as carried", SymbolKind.Let, parameter.Place);
        }

        foreach (Symbol parameter in changesOf.Select(group => group.Key).Union(carriedInto))
        {
            Expr value = carriedInto.Contains(parameter) ? Carried(parameter.Definition, carried) : new Variable(parameter.Slot);
            table.AddChanged(parameter).Definition = Apply(value, changesOf[parameter]);
            if (carried.TryGetValue(parameter.Slot, out Symbol? passedOn))
            {
                passedOn.Definition = Apply(value, changesOf[parameter].Where(change => change.Carries));
            }
        }
    }

    private static Expr Carried(Expr expr, Dictionary<int, Symbol> carried) =>
        expr switch
        {
            Variable variable when carried.TryGetValue(variable.Slot, out Symbol? symbol) => new Variable(symbol.Slot),
            Operation operation => new Operation(operation.Operator, [.. expr.Parts.Select(part => Carried(part, carried))]),
            _ => expr,
        };

    private static Expr Apply(Expr value, IEnumerable<SwitchedChange> changes)
    {
        foreach ((Symbol isOn, Change change, _) in changes.OrderBy(one => one.Change.Kind))
        {
            value = Apply(value, isOn, change);
        }

        return value;
    }

    private static Operation Apply(Expr value, Symbol isOn, Change change)
    {
        var amount = new Variable(change.Amount.Slot);
        return change.Kind switch
        {
            ChangeKind.Set => AmountOr(value),
            ChangeKind.Multiply => new Operation(Operator.Multiply, value, AmountOr(new Constant(1))),
            _ => new Operation(Operator.Add, value, AmountOr(new Constant(0))),
        };

        Operation AmountOr(Expr whileOff) => new(Operator.If, new Variable(isOn.Slot), amount, whileOff);
    }

    private static bool HasRival(ChangeEntry change, ILookup<string, ChangeEntry> all) =>
        all[change.Amount.Name].Any(other => other.Kind != ChangeKind.Multiply && !ReferenceEquals(other, change));

    private Intervention Bind(InterventionEntry entry, ILookup<string, ChangeEntry> all, Symbol[] carriedInto)
    {
        List<Change> changes = [];
        IEnumerable<ChangeEntry> byName = entry.Changes.OrderBy(change => change.Amount.Name, StringComparer.Ordinal);
        foreach (ChangeEntry change in byName.OrderBy(change => change.Kind))
        {
            if (table.Require(change.Amount.Key, SymbolKind.Parameter) is { } parameter)
            {
                (double min, double max) = ChangeEntry.RangeOfAmount(change.Kind, parameter.Min, parameter.Max);
                string key = $"{Keywords.Of(change.Kind)}.{parameter.Name}";
                Symbol amount = Setting(entry, key, change.Amount.Formula, min, max);
                bool isAlone = !HasRival(change, all) && !carriedInto.Contains(parameter);
                changes.Add(new Change(change.Kind, parameter, amount, isAlone));
            }
        }

        Move? move = entry.Move is null ? null : Bind(entry, entry.Move);
        Symbol isOn = table.Add(entry.Name, SymbolKind.Switch, entry.Key.Place);
        return new Intervention(entry.Name, isOn, changes, move)
        {
            From = Time("from") ?? Time("at"),
            Until = Time("until"),
            For = Time("for", min: 0),
            Every = Time("every", min: ShortestRepeat),
            Delay = Time("delay", min: 0),
            Cost = entry.Cost is null ? null : BindCost(entry, entry.Cost),
            IsPlanned = entry.IsPlanned,
        };

        Symbol? Time(string key, double min = double.NegativeInfinity) =>
            entry.Times.TryGetValue(key, out Formula? formula) ? Setting(entry, key, formula, min) : null;
    }

    private Symbol BindCost(InterventionEntry entry, Formula formula)
    {
        Symbol cost = table.Add($"{entry.Name}.cost", SymbolKind.Let, formula.Place);
        cost.Definition = new Binder(table, problems, formula, cost).Bind(Scope.DayZero);
        return cost;
    }

    private Move Bind(InterventionEntry entry, MoveEntry move)
    {
        Symbol? from = move.From is null ? null : table.Require(move.From, SymbolKind.Compartment);
        Symbol? to = move.To is null ? null : table.Require(move.To, SymbolKind.Compartment);
        Symbol size = move.IsFraction
            ? Setting(entry, "move.fraction", move.Size, min: 0, max: 1)
            : Setting(entry, "move.count", move.Size, min: 0);
        return new Move(from, to, size, move.IsFraction);
    }

    private Symbol Setting(InterventionEntry entry, string key, Formula formula, double min, double max = double.PositiveInfinity)
    {
        Symbol setting = table.Add($"{entry.Name}.{key}", SymbolKind.Setting, formula.Place);
        (setting.Min, setting.Max) = (min, max);
        setting.Definition = new Binder(table, problems, formula, setting).Bind(Scope.Parameter);
        return setting;
    }

    private sealed record SwitchedChange(Symbol Switch, Change Change, bool Carries);
}
