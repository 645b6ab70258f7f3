using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Strata;

/// <summary>Writes out each cell of a model with strata. What is refused is reported once, and then left out.</summary>
internal sealed class ModelWriter
{
    private readonly Shapes _shapes;
    private readonly ModelParts _parts;
    private readonly ProblemList _problems;
    private readonly FormulaWriter _writer;
    private readonly SharedDraws _draws;
    private readonly ValueWriter _values;
    private readonly CellPicker _picker;

    public ModelWriter(Shapes shapes, ModelParts parts, ProblemList problems)
    {
        _shapes = shapes;
        _parts = parts;
        _problems = problems;
        _writer = new FormulaWriter(shapes);
        _draws = new SharedDraws(shapes, _writer);
        _values = new ValueWriter(shapes, _writer, _draws);
        _picker = new CellPicker(_writer);
    }

    private ModelFile File => _parts.File;

    /// <summary>Which cells are absent decides which flows there are, and those what the outputs count.</summary>
    public ModelParts Write()
    {
        _parts.Layers.ToList().ForEach(CheckKeys);
        (Pick<Formula> Pick, ParameterEntry)[] chosen = Each(File.Parameters, entry => entry.Key, ChooseParameters);
        ParameterEntry[] parameters = Each(chosen, cell => cell.Pick.Key.Written, cells => cells.Select(WriteParameter));
        ModelFile file = File with
        {
            Strata = [],
            IsWrittenOut = true,
            Compartments = Each(File.Compartments, entry => entry.Key, WriteCompartments),
            Flows = Each(File.Flows, entry => entry.Key, WriteFlows),
            Populations = Each(File.Populations, entry => entry.Key, WritePopulations),
            Lets = WriteRows(File.Lets),
            Outputs = WriteRows(File.Outputs),
            Functions = Each(File.Functions, entry => entry.Key, entries => entries.Select(WriteFunction)),
        };
        var interventions = new InterventionWriter(_shapes, _writer, _draws, parameters, _problems);
        ModelParts written = _parts with
        {
            Layers = [],
            Measures = WriteRows(_parts.Measures),
            Interventions = Each(_parts.Interventions, entry => entry.Key, interventions.Write),
            Goals = _problems.HasErrors ? [] : Each(_parts.Goals, goal => goal.Key, goals => goals.Select(WriteGoal)),
            Drifts = Each(_parts.Drifts, entry => entry.Name, entries => entries.SelectMany(WriteDrift)),
        };
        return written with { File = file with { Parameters = [.. parameters, .. _draws.Parameters] } };
    }

    private static Assignment[] Named(string name, IEnumerable<Assignment> block) =>
        [.. block.Where(value => KeyReader.NameIn(value.Key) == name)];

    // The key with fewest labels describes the cells of any other that does not.
    private T Describing<T>(T[] entries, Func<T, ScalarNode> keyOf) =>
        entries.MinBy(entry => _shapes.Pick(keyOf(entry)).LabelCount)!;

    /// <summary>Writes the entries of each name in turn.</summary>
    private TCell[] Each<T, TCell>(IEnumerable<T> entries, Func<T, ScalarNode> keyOf, Func<T[], IEnumerable<TCell>> write)
    {
        List<TCell> all = [];
        foreach (IGrouping<string, T> named in entries.GroupBy(entry => KeyReader.NameIn(keyOf(entry))))
        {
            _problems.Catching(() => all.AddRange([.. write([.. named])]));
        }

        return [.. all];
    }

    private Pick<Formula>[] Choose(Assignment[] own, Func<Overrides, IEnumerable<Assignment>> blockOf, bool mayBeSparse)
    {
        string name = KeyReader.NameIn(own[0].Key);
        IEnumerable<Assignment[]> later = _parts.Layers.Select(layer => Named(name, blockOf(layer)));
        return _values.Choose(_shapes.OfValue(name), later.Where(block => block.Length > 0).Prepend(own), mayBeSparse);
    }

    private IEnumerable<(Pick<Formula> Pick, ParameterEntry Entry)> ChooseParameters(ParameterEntry[] entries)
    {
        ParameterEntry whole = Describing(entries, entry => entry.Key);
        Assignment[] own = Array.ConvertAll(entries, entry => new Assignment(entry.Key, entry.Value));
        return Choose(own, layer => layer.Parameters, mayBeSparse: true)
            .Select(pick => (pick, Narrowed(pick)));

        ParameterEntry Narrowed(Pick<Formula> pick) =>
            Array.Find(entries, entry => entry.Key == pick.Key.Written) is { } picked
                ? whole with { Min = Math.Max(whole.Min, picked.Min), Max = Math.Min(whole.Max, picked.Max) }
                : whole;
    }

    private ParameterEntry WriteParameter((Pick<Formula> Pick, ParameterEntry Entry) cell)
    {
        (Pick<Formula> pick, ParameterEntry entry) = cell;
        var value = _values.Write(pick, pick.Key.Shape.Name, (entry.Min, entry.Max));
        return entry with { Key = pick.Name, Value = value };
    }

    private IEnumerable<CompartmentEntry> WriteCompartments(CompartmentEntry[] entries)
    {
        CompartmentEntry whole = Describing(entries, entry => entry.Key);
        Assignment[] own = Array.ConvertAll(entries, entry => new Assignment(entry.Key, entry.Initial));
        var marked = Stating(entry => entry.IsMarkStated);
        var healthy = Stating(entry => entry.DiseaseFree is not null);
        var amounts = Stating(entry => entry.IsContinuous is not null);
        foreach (Pick<Formula> pick in Choose(own, layer => layer.Initial, mayBeSparse: false))
        {
            CompartmentEntry? mark = marked.GetValueOrDefault(pick.Name.Text)?.Entry;
            Pick<CompartmentEntry>? rest = healthy.GetValueOrDefault(pick.Name.Text);
            yield return whole with
            {
                Key = pick.Name,
                Initial = _values.Write(pick, $"initial.{pick.Key.Shape.Name}", (0, double.PositiveInfinity)),
                DiseaseFree = rest is null ? null : _writer.Write(rest.Entry.DiseaseFree!, rest.Cell()),
                IsInfected = mark?.IsInfected ?? false,
                IsMarkStated = mark is not null,
                IsContinuous = amounts.GetValueOrDefault(pick.Name.Text)?.Entry.IsContinuous,
            };
        }

        OrderedDictionary<string, Pick<CompartmentEntry>> Stating(Func<CompartmentEntry, bool> states) =>
            _picker.Pick(entries.Where(states).Select(entry => (_shapes.Pick(entry.Key), entry)));
    }

    private IEnumerable<(CellKey, T)> KeysOf<T>(T[] entries, Func<T, ScalarNode> keyOf)
    {
        Shape shape = _shapes.Keys.ShapeOf(entries.Select(keyOf));
        return entries.Select(entry => (_shapes.Keys.Read(keyOf(entry), shape), entry));
    }

    private Pick<T>[] CellsOf<T>(T[] entries, Func<T, ScalarNode> keyOf)
    {
        return [.. _picker.Pick(KeysOf(entries, keyOf)).Values];
    }

    private IEnumerable<FlowEntry> WriteFlows(FlowEntry[] entries)
    {
        // Where keys override one another, an absent cell must still take its turn.
        IEnumerable<(CellKey, FlowEntry)> keys = KeysOf(entries, entry => entry.Key);
        if (entries is [var only])
        {
            keys = keys.Select(one => (_writer.Absences.WherePresent(one.Item1, only.Rate.Syntax), only));
        }

        List<string[]> present = [];

        foreach (Pick<FlowEntry> pick in _picker.Pick(keys).Values)
        {
            FlowEntry flow = pick.Entry;
            var cell = new Cell(pick.Cell().Position);
            Formula rate = _writer.Write(flow.Rate, cell);
            ScalarNode? from = flow.From is null ? null : _shapes.OneCell(flow.From, cell.Position);
            ScalarNode? to = flow.To is null ? null : _shapes.NextOrOneCell(flow.To, cell.Position);
            bool isShaped = pick.Labels.Length > 0;
            bool goesNowhere = (flow.To is not null && to is null) || from?.Text == to?.Text;
            if (!isShaped || !(goesNowhere || FormulaWriter.IsAbsent(rate)))
            {
                present.Add(pick.Labels);
                yield return flow with { Key = pick.Name, From = from, To = to, Rate = rate };
            }
        }

        Shape shape = _shapes.OfFlow(KeyReader.NameIn(entries[0].Key));
        if (present.Count < shape.CellCount)
        {
            _writer.Absences.KeepOnly(shape, isFlow: true, present);
        }
    }

    // A population holds every cell of the strata that it leaves out.
    private IEnumerable<PopulationEntry> WritePopulations(PopulationEntry[] entries) =>
        CellsOf(entries, entry => entry.Key).Select(pick =>
            new PopulationEntry(
                pick.Name, [.. pick.Entry.Compartments.SelectMany(name => _shapes.CellsOf(name, pick.Cell().Position))]
            )
        );

    private Assignment[] WriteRows(IEnumerable<Assignment> rows) =>
        Each(rows, row => row.Key, entries =>
            CellsOf(entries, row => row.Key).Select(pick =>
                new Assignment(pick.Name, _writer.Write(pick.Entry.Formula, new Cell(pick.Cell().Position)))
            )
        );

    private Assignment WriteGoal(Assignment goal)
    {
        var measures = _parts.Measures.Select(measure => measure.Key).GroupBy(KeyReader.NameIn);
        var cell = new Cell(Measures: measures.ToDictionary(keys => keys.Key, _shapes.Keys.ShapeOf));
        return goal with { Formula = _writer.Write(goal.Formula, cell) };
    }

    private FunctionEntry WriteFunction(FunctionEntry function) =>
        function with { Body = _writer.Write(function.Body, new Cell(Arguments: function.Arguments)) };

    private IEnumerable<DriftEntry> WriteDrift(DriftEntry drift)
    {
        CellKey key = _shapes.Pick(drift.Name);
        if (key is { IsBare: true, Axes.Length: > 0 })
        {
            throw new RefusalException(drift.Name.Place, Findings.DriftOfCells($"{key.Shape}"));
        }

        return _writer.Absences.WherePresent(key)
            .Cells()
            .Select(cell => drift with { Name = key.NameOf(cell) });
    }

    private void CheckKeys(Overrides layer)
    {
        foreach (Assignment value in layer.All)
        {
            _problems.Catching(() => _shapes.RequireKind(value.Key, layer.Initial.Contains(value) ? "compartment" : "parameter"));
        }
    }
}
