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

    private Pick<Formula>[] Choose(Assignment[][] own, Func<Overrides, IEnumerable<Assignment>> blockOf, bool mayBeSparse)
    {
        string name = KeyReader.NameIn(own[0][0].Key);
        IEnumerable<Assignment[]> later = _parts.Layers.Select(layer => Named(name, blockOf(layer)));
        IEnumerable<Assignment[]> blocks = own.Concat(later).Where(block => block.Length > 0);
        return _values.Choose(_shapes.OfValue(name), blocks, mayBeSparse);
    }

    private IEnumerable<(Pick<Formula> Pick, ParameterEntry Entry)> ChooseParameters(ParameterEntry[] entries)
    {
        ParameterEntry whole = Describing(entries, entry => entry.Key);
        Assignment[] own = Array.ConvertAll(entries, entry => new Assignment(entry.Key, entry.Value));
        Pick<Formula>[] picks = Choose([own], layer => layer.Parameters, mayBeSparse: true);
        foreach (Pick<Formula> pick in whole.CountsPeople ? picks.DistinctBy(pick => pick.Key.Written) : [])
        {
            _shapes.Tables.WarnOfThousands(pick.Entry);
        }

        IEnumerable<ParameterEntry> narrower = entries.Where(entry => entry.Min > whole.Min || entry.Max < whole.Max);
        (CellKey Key, ParameterEntry Entry)[] ranges = [.. narrower.Select(entry => (_shapes.Pick(entry.Key), entry))];
        return picks.Select(pick => (pick, Narrowed(whole, ranges, pick.Labels)));
    }

    // A key's range holds for its cells, whoever gives them their values.
    private static ParameterEntry Narrowed(ParameterEntry whole, (CellKey Key, ParameterEntry Entry)[] ranges, string[] cell)
    {
        foreach ((CellKey key, ParameterEntry entry) in ranges)
        {
            if (key.Matches(cell))
            {
                double min = Math.Max(whole.Min, entry.Min);
                double max = Math.Min(whole.Max, entry.Max);
                whole = whole with { Min = min, Max = max };
            }
        }

        return whole;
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

        // A key that only marks its cells leaves them the initial value of a wider one.
        Assignment[] all = [.. entries.Select(InitialOf)];
        Assignment[] stated = [.. entries.Where(entry => entry.IsInitialStated).Select(InitialOf)];
        Assignment[][] own = stated.Length < all.Length ? [all, stated] : [all];
        var marked = Stating(entry => entry.IsMarkStated);
        var withDiseaseFree = Stating(entry => entry.DiseaseFree is not null);
        var withContinuous = Stating(entry => entry.IsContinuous is not null);
        foreach (Pick<Formula> pick in Choose(own, layer => layer.Initial, mayBeSparse: false))
        {
            CompartmentEntry? mark = marked.GetValueOrDefault(pick.Name.Text)?.Entry;
            Pick<CompartmentEntry>? diseaseFree = withDiseaseFree.GetValueOrDefault(pick.Name.Text);
            yield return whole with
            {
                Key = pick.Name,
                Initial = _values.Write(pick, Names.InitialPrefix + pick.Key.Shape.Name, (0, double.PositiveInfinity)),
                DiseaseFree = diseaseFree is null ? null : _writer.Write(diseaseFree.Entry.DiseaseFree!, diseaseFree.Scope()),
                IsInfected = mark?.IsInfected ?? false,
                IsMarkStated = mark is not null,
                IsContinuous = withContinuous.GetValueOrDefault(pick.Name.Text)?.Entry.IsContinuous,
            };
        }

        static Assignment InitialOf(CompartmentEntry entry) => new(entry.Key, entry.Initial);

        OrderedDictionary<string, Pick<CompartmentEntry>> Stating(Func<CompartmentEntry, bool> states) =>
            _picker.Pick(entries.Where(states).Select(entry => (_shapes.Pick(entry.Key), entry)));
    }

    private IEnumerable<(CellKey, T)> KeysOf<T>(T[] entries, Func<T, ScalarNode> keyOf)
    {
        Shape shape = _shapes.Keys.ShapeOf(entries.Select(keyOf));
        return entries.Select(entry => (_shapes.Keys.Read(keyOf(entry), shape), entry));
    }

    private Pick<T>[] CellsOf<T>(T[] entries, Func<T, ScalarNode> keyOf) => [.. _picker.Pick(KeysOf(entries, keyOf)).Values];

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
            var cell = new FormulaScope(pick.Scope().Position);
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
                pick.Name, [.. pick.Entry.Compartments.SelectMany(name => _shapes.CellsOf(name, pick.Scope().Position))]
            )
        );

    private Assignment[] WriteRows(IEnumerable<Assignment> rows) =>
        Each(rows, row => row.Key, entries =>
            CellsOf(entries, row => row.Key).Select(pick =>
                new Assignment(pick.Name, _writer.Write(pick.Entry.Formula, new FormulaScope(pick.Scope().Position)))
            )
        );

    private Assignment WriteGoal(Assignment goal)
    {
        var measures = _parts.Measures.Select(measure => measure.Key).GroupBy(KeyReader.NameIn);
        var cell = new FormulaScope(Measures: measures.ToDictionary(keys => keys.Key, _shapes.Keys.ShapeOf));
        return goal with { Formula = _writer.Write(goal.Formula, cell) };
    }

    private FunctionEntry WriteFunction(FunctionEntry function) =>
        function with { Body = _writer.Write(function.Body, new FormulaScope(Arguments: function.Arguments)) };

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
