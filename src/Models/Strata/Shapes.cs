using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Strata;

/// <summary>A model's strata, and the shape of each of its names. No arm can change these.</summary>
internal sealed class Shapes
{
    private readonly Dictionary<string, Stratum> _strata = [];
    private readonly Dictionary<string, (Shape Shape, string Kind, int Line)> _values = [];
    private readonly Dictionary<string, (Shape Shape, string Kind, int Line)> _flows = [];
    private readonly ProblemList _problems;

    private Shapes(ModelFile model, FileFinder findFile, ProblemList problems)
    {
        _problems = problems;
        Tables = new CellTables(model, findFile, problems);
        Keys = new KeyReader(_strata);
    }

    public CellTables Tables { get; }

    public KeyReader Keys { get; }

    /// <summary>False if there are errors. A model with no strata has no shapes.</summary>
    public static bool TryOf(ModelFile model, FileFinder findFile, ProblemList problems, out Shapes? shapes)
    {
        shapes = model.Strata.Count > 0 ? Of(model, findFile, problems) : null;
        return shapes is not null || model.Strata.Count == 0;
    }

    /// <summary>Null if there are errors.</summary>
    public static Shapes? Of(ModelFile model, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        var shapes = new Shapes(model, findFile, problems);
        foreach (StratumEntry entry in model.Strata)
        {
            problems.Catching(() => shapes.Add(entry, model.Strata));
        }

        if (problems.ErrorCount == errorsBefore)
        {
            shapes.DeclareAll(model);
        }

        return problems.ErrorCount == errorsBefore ? shapes : null;
    }

    /// <summary>A name that the model lacks has one cell, and is reported when it is bound.</summary>
    public Shape OfValue(string name) => _values.GetValueOrDefault(name).Shape ?? new Shape(name, []);

    public Shape OfFlow(string name) => _flows.GetValueOrDefault(name).Shape ?? new Shape(name, []);

    /// <summary>Reads a key that names some of a value's cells.</summary>
    public CellKey Pick(ScalarNode key, Position? scope = null)
    {
        string name = KeyReader.NameIn(key);
        bool isUnknown = name != key.Text && !_values.ContainsKey(name);
        return isUnknown ? throw Unknown(name, key.Place) : Keys.Read(key, OfValue(name), scope);
    }

    public IEnumerable<ScalarNode> CellsOf(ScalarNode name, Position? scope = null)
    {
        CellKey key = Pick(name, scope);
        return key.Cells().Select(key.NameOf);
    }

    /// <summary>The same where the indices in scope must settle which is meant.</summary>
    public ScalarNode OneCell(ScalarNode name, Position? scope)
    {
        Shape shape = OfValue(KeyReader.NameIn(name));
        Subscript[] subscripts = KeyReader.SubscriptsIn(name);
        if (subscripts.Length > 0)
        {
            RequireKnown(shape.Name, isFlow: false, name.Place);
        }

        string[] labels = FormulaWriter.LabelsOf(shape, subscripts, scope, name, offset: 0);
        return name with { Text = shape.CellAt(labels), IsVerbatim = false };
    }

    /// <summary>The same where a subscript may be <c>next(index)</c>. Null if that passes the last label.</summary>
    public ScalarNode? NextOrOneCell(ScalarNode name, Position? scope)
    {
        Position? ahead = scope;
        foreach (Subscript subscript in KeyReader.SubscriptsIn(name))
        {
            bool isNext = subscript.Text.StartsWith("next(", StringComparison.Ordinal) && subscript.Text.EndsWith(')');
            if (isNext && scope?.Find(subscript.Text["next(".Length..^1].Trim()) is { Axis: var axis } now)
            {
                if (axis.Stratum.After(now.Label) is not { } label)
                {
                    return null;
                }

                ahead = new Position(axis with { Name = subscript.Text }, label, ahead);
            }
        }

        return OneCell(name, ahead);
    }

    public void RequireKind(ScalarNode key, string kind)
    {
        string name = KeyReader.NameIn(key);
        string? found = _values.GetValueOrDefault(name).Kind;
        if (found != kind)
        {
            IEnumerable<string> known = _values.Where(value => value.Value.Kind == kind)
                .Select(value => value.Key);
            throw new RefusalException(
                key.Place, found is null ? Findings.NotInModel(name, kind, known) : Findings.WrongKindOfName(name, found, kind)
            );
        }
    }

    public void RequireKnown(string name, bool isFlow, Place place)
    {
        if (!(isFlow ? _flows : _values).ContainsKey(name))
        {
            throw isFlow ? new RefusalException(place, Findings.NotInModel(name, "flow", _flows.Keys)) : Unknown(name, place);
        }
    }

    private RefusalException Unknown(string name, Place place) => new(place, Findings.NotInModel(name, "name", _values.Keys));

    private void DeclareAll(ModelFile model)
    {
        Declare(_values, "parameter", model.Parameters.Select(entry => entry.Key));
        Declare(_values, "compartment", model.Compartments.Select(entry => entry.Key));
        Declare(_values, "population", model.Populations.Select(entry => entry.Key));
        Declare(_values, "let", model.Lets.Select(entry => entry.Key));
        Declare(_values, "output", model.Outputs.Select(entry => entry.Key));
        Declare(_flows, "flow", model.Flows.Select(entry => entry.Key));
        IEnumerable<Shape> compartments = _values.Values.Where(value => value.Kind == "compartment")
            .Select(value => value.Shape);
        if (compartments.Sum(shape => shape.CellCount) > Limits.CompartmentCells)
        {
            _problems.Add(model.Compartments[0].Key.Place, Findings.TooManyCompartmentCells());
        }

        if (model.Printed is [var printed, ..])
        {
            _problems.Add(printed.Key.Place, Findings.PrintedWithStrata());
        }
    }

    private void Declare(
        Dictionary<string, (Shape Shape, string Kind, int Line)> names, string kind, IEnumerable<ScalarNode> keys
    )
    {
        foreach (IGrouping<string, ScalarNode> named in keys.GroupBy(KeyReader.NameIn))
        {
            string name = named.Key;
            Place place = named.First().Place;
            Finding? fault = names.TryGetValue(name, out (Shape, string Kind, int Line) earlier)
                ? Findings.NameTaken(name, earlier.Kind, earlier.Line)
                : FaultIn(name, isFlow: names == _flows);
            if (fault is null)
            {
                _problems.Catching(() => names[name] = (Keys.ShapeOf(named), kind, place.Line));
            }
            else
            {
                _problems.Add(place, fault);
            }
        }
    }

    private static Finding? FaultIn(string name, bool isFlow) =>
        isFlow ? null
        : Names.Reserved.Contains(name) ? Findings.ReservedName(name)
        : Names.IsValid(name) ? null
        : Findings.BadName(name);

    private void Add(StratumEntry entry, IReadOnlyList<StratumEntry> all)
    {
        string name = entry.Key.Text;
        ScalarNode[] labels = Tables.LabelsOf(entry);
        if (labels.Length == 0 || !Names.IsValid(name))
        {
            throw new RefusalException(
                entry.Key.Place, labels.Length == 0 ? Findings.EmptyStratum(name) : Findings.BadName(name)
            );
        }

        HashSet<string> seen = [];
        Dictionary<string, string> folded = [];
        foreach ((Place place, string label, _) in labels)
        {
            bool isPlain =
                label.Length <= Limits.NameLength
                    && !label.Any(letter => letter is ',' or '[' or ']' || char.IsControl(letter));
            Finding? fault = label switch
            {
                _ when !isPlain => Findings.BadLabel(label),
                _ when !seen.Add(label) => Findings.RepeatedLabel(label),
                _ when all.Any(stratum => stratum.Key.Text == label) => Findings.LabelLikeIndex(label),
                _ when !folded.TryAdd(Folded(label), label) => Findings.LabelsAlike(label, folded[Folded(label)]),
                _ when entry.Table is not null && Folded(label) is "total" or "totals" or "totales" =>
                    Findings.LabelIsTotal(label, name),
                _ => null,
            };
            if (fault is not null)
            {
                _problems.Add(place, fault);
            }
        }

        string? column = (entry.Table?.Syntax as TableSyntax)?.Column;
        _strata[name] = new Stratum(name, Array.ConvertAll(labels, label => label.Text)) { Column = column };
    }

    // Only case, accents and spaces are let go: "<5" and "5" are two labels.
    private static string Folded(string label) =>
        string.Concat(label.Select(letter => char.IsLetter(letter) ? Headings.FoldLabel($"{letter}") : $"{letter}".Trim()));
}
