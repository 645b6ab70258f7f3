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
        Intervention[] interventions = [.. entries.Select(entry => Bind(entry, entries, carriedInto))];
        List<SwitchedChange> changes = [];
        foreach ((Intervention intervention, InterventionEntry entry) in interventions.Zip(entries))
        {
            Symbol[] carried = [.. CarriedBy(entry, uses)];
            changes.AddRange(
                intervention.Changes.Select(change => new SwitchedChange(intervention.Switch, change, carried.Contains(change.Parameter)))
            );
        }

        DefineChanged(changes, carriedInto);

        // Tests come last, since they see parameters as changed.
        return
        [
            .. interventions.Zip(entries, (bound, entry) =>
                entry.When is null ? bound : bound with { When = new Binder(table, problems, entry.When).BindTrigger() }
            ),
        ];
    }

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
                string others = Wording.List(uses.DefinedFrom([parameter]).Select(other => other.Name));
                problems.Note(
                    amount.Key.Place,
                    $"no rate uses {Wording.Quote(amount.Name)} itself, so the change carries through to {others}; "
                        + "write 'carry: true' to say so"
                );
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
        foreach (Symbol parameter in changes.Where(one => one.Carries).Select(one => one.Change.Parameter).Union(carriedInto))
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
        (Expr on, Expr amount) = (new Variable(isOn.Slot), new Variable(change.Amount.Slot));
        return change.Kind switch
        {
            ChangeKind.Set => new Operation(Operator.If, on, amount, value),
            ChangeKind.Multiply => new Operation(
                Operator.Multiply,
                value,
                new Operation(Operator.If, on, amount, new Constant(1))
            ),
            _ => new Operation(Operator.Add, value, new Operation(Operator.If, on, amount, new Constant(0))),
        };
    }

    private Intervention Bind(InterventionEntry entry, IReadOnlyList<InterventionEntry> all, Symbol[] carriedInto)
    {
        List<Change> changes = [];
        foreach (
            (ChangeKind kind, Assignment amount) in entry
                .Changes.OrderBy(change => change.Kind)
                .ThenBy(change => change.Amount.Name, StringComparer.Ordinal)
        )
        {
            if (table.Require(amount.Key, SymbolKind.Parameter) is { } parameter)
            {
                (double min, double max) =
                    kind == ChangeKind.Set
                        ? (parameter.Min, parameter.Max)
                        : (
                            kind == ChangeKind.Multiply && parameter.Min >= 0 ? 0 : double.NegativeInfinity,
                            double.PositiveInfinity
                        );
                bool isAlone = !all.SelectMany(other => other.Changes)
                    .Any(other =>
                        other.Kind != ChangeKind.Multiply
                        && other.Amount.Name == amount.Name
                        && !ReferenceEquals(other.Amount, amount)
                    );
                isAlone &= !carriedInto.Contains(parameter);
                changes.Add(
                    new Change(kind, parameter, Setting($"{Keywords.Of(kind)}.{amount.Name}", amount.Formula, min, max), isAlone)
                );
            }
        }

        Move? move = entry.Move is not { } moved
            ? null
            : new Move(
                moved.From is null ? null : table.Require(moved.From, SymbolKind.Compartment),
                moved.To is null ? null : table.Require(moved.To, SymbolKind.Compartment),
                Setting($"move.{moved.SizeKey}", moved.Size, 0, moved.SizeKey == "fraction" ? 1 : double.PositiveInfinity),
                moved.SizeKey == "fraction"
            );
        return new Intervention(
            entry.Name,
            table.Add(entry.Name, SymbolKind.Switch, entry.Key.Place),
            Time("from") ?? Time("at"),
            Time("until"),
            Time("for", min: 0),
            Time("every", min: ShortestRepeat),
            When: null,
            changes,
            move
        );

        Symbol? Time(string key, double min = double.NegativeInfinity) =>
            entry.Times.TryGetValue(key, out Formula? formula) ? Setting(key, formula, min, double.PositiveInfinity) : null;

        Symbol Setting(string key, Formula formula, double min, double max)
        {
            Symbol setting = table.Add($"{entry.Name}.{key}", SymbolKind.Setting, formula.Place);
            (setting.Min, setting.Max) = (min, max);
            setting.Definition = new Binder(table, problems, formula, setting).Bind(Scope.Parameter);
            return setting;
        }
    }

    private sealed record SwitchedChange(Symbol Switch, Change Change, bool Carries);
}
