using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Strata;

/// <summary>Writes out each cell of an intervention, with the cells that it changes and moves.</summary>
internal sealed class InterventionWriter(
    Shapes shapes, FormulaWriter writer, SharedDraws draws, ParameterEntry[] parameters, ProblemList problems
)
{
    private static readonly (double, double) AnyValue = (double.NegativeInfinity, double.PositiveInfinity);

    private readonly CellPicker _picker = new(writer);
    private readonly ILookup<string, ParameterEntry> _parameters = parameters.ToLookup(entry => KeyReader.NameIn(entry.Key));

    /// <summary>The entries are those of one name.</summary>
    public IEnumerable<InterventionEntry> Write(InterventionEntry[] entries)
    {
        Shape shape = shapes.Keys.ShapeOf(entries.Select(entry => entry.Key));
        var keys = entries.Select(entry => (shapes.Keys.Read(entry.Key, shape), entry));
        return _picker.Pick(keys).Values.SelectMany(WriteCell);
    }

    // An intervention makes one move, so each further move is an intervention with the same times.
    private IEnumerable<InterventionEntry> WriteCell(Pick<InterventionEntry> pick)
    {
        InterventionEntry entry = pick.Entry;
        FormulaScope scope = pick.Scope();
        (string Cells, MoveEntry Move)[] moves = [];
        if (entry.Move is not null)
        {
            moves = [.. WriteMoves(entry.Move, pick.Name.Text, scope)];
        }

        bool isSplit = moves.Length > 1;
        Formula? cost = entry.Cost is null ? null : writer.Write(entry.Cost, scope);
        InterventionEntry written = entry with
        {
            Key = pick.Name,
            Times = entry.Times.ToDictionary(time => time.Key, time => WriteTime(time.Key, time.Value)),
            When = entry.When is null ? null : writer.Write(entry.When, new FormulaScope(scope.Position)),
            EndsWhen = entry.EndsWhen is null ? null : writer.Write(entry.EndsWhen, new FormulaScope(scope.Position)),
            Changes =
            [
                .. entry.Changes.GroupBy(change => (change.Kind, KeyReader.NameIn(change.Amount.Key))).SelectMany(WriteChanges)
            ],
            Move = moves is [var only] ? only.Move : null,
            Cost = isSplit ? null : cost,
        };
        if (written.Changes.Count > 0 || written.Move is not null)
        {
            yield return written;
        }

        foreach ((string cells, MoveEntry move) in isSplit ? moves : [])
        {
            // The first bears the whole cost, before anyone has moved.
            ScalarNode key = pick.Name with { Text = $"{pick.Name.Text}{cells}" };
            Formula? share = cells == moves[0].Cells ? cost : null;
            yield return written with { Key = key, Changes = [], Move = move, Cost = share };
        }

        Formula WriteTime(string key, Formula time)
        {
            (double, double) range = key is "for" or "every" or "delay" ? (0, double.PositiveInfinity) : AnyValue;
            string label = $"{pick.Name.Text}.{key}";
            Formula shared = isSplit ? draws.Share(time, label, range, pick.Key.Shape, scope.Position) : time;
            return writer.Write(shared, scope);
        }

        IEnumerable<ChangeEntry> WriteChanges(IEnumerable<ChangeEntry> changes) => WriteChange([.. changes], pick);
    }

    private IEnumerable<ChangeEntry> WriteChange(ChangeEntry[] changes, Pick<InterventionEntry> owner)
    {
        FormulaScope outer = owner.Scope();
        List<(CellKey Key, Formula Amount)> block = [];
        foreach ((ChangeKind kind, (ScalarNode name, Formula amount)) in changes)
        {
            shapes.RequireKind(name, "parameter");
            CellKey key = shapes.Pick(name, outer.Position);
            Check(key, owner);
            string label = $"{owner.Name.Text}.{Keywords.Of(kind)}.{key.Shape.Name}";
            bool isForMany = key.IsBare && key.Axes.Length > 0;
            (double, double) range = RangeOf(kind, key.Shape);
            Formula shared = isForMany ? draws.Share(amount, label, range, key.Shape, outer.Position) : amount;
            block.Add((writer.Absences.WherePresent(key), shared));
        }

        foreach (Pick<Formula> pick in _picker.Pick(block).Values)
        {
            Formula amount = writer.Write(pick.Entry, Within(outer, pick.Scope(outer.Position)));
            yield return new ChangeEntry(changes[0].Kind, new Assignment(pick.Name, amount));
        }
    }

    private static FormulaScope Within(FormulaScope outer, FormulaScope inner) =>
        inner with { TableAxes = [.. outer.TableAxes!, .. inner.TableAxes!] };

    private void Check(CellKey key, Pick<InterventionEntry> owner)
    {
        Axis[] ofOwner = owner.Key.FreeAxes;
        var varied = owner.Key.Axes.Where(axis => axis.Stratum.Labels.Length > 1);
        Axis? unused = varied.FirstOrDefault(axis => !key.Axes.Contains(axis) && !NamesOwnLabel(axis));
        if (unused is not null)
        {
            Finding finding = Findings.ChangeOfSharedCells(owner.Key.Shape.Name, key.Written.Text, unused.Name);
            problems.Add(key.Written.Place, finding);
        }

        bool isNamed = key.FreeAxes.Length == 0 && !key.Axes.Intersect(ofOwner).Any();
        string cell = isNamed ? key.Shape.CellAt(key.Labels!) : "";
        if (isNamed && writer.Absences.IsAbsent(key.Shape.Name, cell))
        {
            throw new RefusalException(key.Written.Place, Findings.AbsentCell(cell));
        }

        bool NamesOwnLabel(Axis axis)
        {
            string? label = owner.Key.Labels[Array.IndexOf(owner.Key.Axes, axis)];
            return label is not null && key.Labels.Contains(label);
        }
    }

    private (double, double) RangeOf(ChangeKind kind, Shape shape) =>
        _parameters[shape.Name].FirstOrDefault() is { } entry
            ? ChangeEntry.RangeOfAmount(kind, entry.Min, entry.Max)
            : AnyValue;

    /// <summary>One for each cell that the move's source picks, or its target if it has no source.</summary>
    private IEnumerable<(string Cells, MoveEntry Move)> WriteMoves(MoveEntry move, string owner, FormulaScope outer)
    {
        if ((move.From ?? move.To) is not { } leading)
        {
            yield break;
        }

        shapes.RequireKind(leading, "compartment");
        CellKey key = shapes.Pick(leading, outer.Position);
        (double, double) range = (0, move.IsFraction ? 1 : double.PositiveInfinity);
        string label = $"{owner}.move.{(move.IsFraction ? "fraction" : "count")}";
        bool isForMany = key.CellCount > 1 && key.IsBare;
        Formula size = isForMany
            ? draws.Share(move.Size, label, range, key.Shape, outer.Position)
            : move.Size;
        foreach (Pick<Formula> pick in _picker.Pick([(key, size)]).Values)
        {
            FormulaScope scope = Within(outer, pick.Scope(outer.Position));
            ScalarNode? from = null;
            ScalarNode? to = pick.Name;
            if (move.From is not null)
            {
                from = pick.Name;
                to = move.To is null ? null : shapes.OneCell(move.To, scope.Position);
            }

            if (from?.Text != to?.Text)
            {
                string labels = pick.Name.Text[key.Shape.Name.Length..];
                yield return (labels, move with { From = from, To = to, Size = writer.Write(size, scope) });
            }
        }
    }
}
