using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Binds interventions, and gives each parameter that they change a second symbol for its value as changed. Rates and
/// outputs use that one. Other parameters keep using the first, so an intervention does not carry through to them.
/// </summary>
internal sealed class InterventionResolver(SymbolTable table, ProblemList problems)
{
    private const double ShortestRepeat = 1e-6;

    public Intervention[] Resolve(IReadOnlyList<InterventionEntry> entries)
    {
        Intervention[] interventions = [.. entries.Select(entry => Bind(entry, entries))];
        foreach (
            IGrouping<Symbol, (Symbol Switch, Change Change)> changes in interventions
                .SelectMany(intervention => intervention.Changes.Select(change => (intervention.Switch, Change: change)))
                .GroupBy(entry => entry.Change.Parameter)
        )
        {
            Symbol parameter = changes.Key,
                changed = table.AddChanged(parameter);
            changed.Definition = changes
                .OrderBy(entry => entry.Change.Kind)
                .Aggregate<(Symbol Switch, Change Change), Expr>(new Variable(parameter.Slot), (value, entry) =>
                    Apply(value, entry.Switch, entry.Change)
                );
        }

        // Tests come last, since they see parameters as changed.
        return
        [
            .. interventions.Zip(entries, (bound, entry) =>
                entry.When is null ? bound : bound with { When = new Binder(table, problems, entry.When).BindTrigger() }
            ),
        ];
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

    private Intervention Bind(InterventionEntry entry, IReadOnlyList<InterventionEntry> all)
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
}
