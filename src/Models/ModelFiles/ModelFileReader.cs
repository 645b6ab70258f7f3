using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>Checks the shape of a model file. What its names mean is checked when it is resolved.</summary>
internal static class ModelFileReader
{
    /// <summary>Tells a model from a scenario by the keys that only a model has.</summary>
    public static bool IsModel(Node root) =>
        root is MapNode map
        && !map.Entries.Any(entry => entry.Name == "model")
        && map.Entries.Any(entry => entry.Name is "compartments" or "flows");

    public static ModelFile? Read(SourceFile file, ProblemList problems)
    {
        if (YamlReader.Read(file, problems) is not { } root)
        {
            return null;
        }

        int errorsBefore = problems.ErrorCount;
        var fields = new Fields(
            root,
            problems,
            "name",
            "format",
            "title",
            "about",
            "source",
            "notes",
            "strata",
            "functions",
            TableEntry.Key.Name,
            "parameters",
            "compartments",
            "populations",
            "let",
            "flows",
            "outputs",
            "measures",
            "presets",
            "printed"
        );
        FileFormat.Check(fields, problems);
        IReadOnlyList<Entry> compartments = fields.Entries("compartments", Limits.Compartments);
        if (compartments.Count == 0)
        {
            if (problems.ErrorCount == errorsBefore)
            {
                problems.Add(root.Place, Findings.NoCompartments());
            }

            return null;
        }

        return new ModelFile
        {
            File = file,
            Name = fields.Text("name") ?? Path.GetFileNameWithoutExtension(file.Name),
            Title = fields.Text("title") ?? "",
            About = fields.Text("about") ?? "",
            Source = fields.Text("source") ?? "",
            Notes = [.. fields.ScalarsOf(fields["notes"]).Select(note => note.Text)],
            Strata = [.. fields.Entries("strata", Limits.Strata).Select(entry => StratumEntry.Read(entry, fields))],
            Functions = FunctionEntry.ReadAll(fields, problems),
            Tables = TableEntry.ReadAll(fields, problems),
            Parameters = ReadEach(fields.Entries("parameters"), ReadParameter),
            Compartments = ReadEach(compartments, ReadCompartment),
            Populations = [.. fields.Entries("populations").Select(ReadPopulation)],
            Lets = fields.Assignments("let"),
            Flows = ReadEach(fields.Entries("flows"), ReadFlow),
            Outputs = fields.Assignments("outputs"),
            Measures = fields.Assignments("measures", Limits.Measures),
            Presets = ReadEach(fields.Entries("presets", Limits.Presets), ReadPreset),
            Printed = ReadEach(fields.Entries("printed", Limits.Measures), PrintedFigure.Read),
        };

        PopulationEntry ReadPopulation(Entry entry) => new(entry.Key, fields.ScalarsOf(entry.Value));

        T[] ReadEach<T>(IEnumerable<Entry> entries, Func<Entry, ProblemList, T> read) =>
            [.. entries.Select(entry => read(entry, problems))];
    }

    private static ParameterEntry ReadParameter(Entry entry, ProblemList problems)
    {
        var fields = new Fields(LongForm(entry, "value"), problems, "value", "min", "max", "unit", "about", "origin");
        double min = fields.Number("min") ?? double.NegativeInfinity;
        double max = fields.Number("max") ?? double.PositiveInfinity;
        if (min > max)
        {
            problems.Add(entry.Key.Place, Findings.MinAboveMax(entry.Name));
        }

        return new ParameterEntry(
            entry.Key,
            Required(fields, "value", entry, problems),
            min,
            max,
            fields.Text("unit") ?? "",
            fields.Text("about") ?? "",
            fields.Choice<Origin>("origin")
        );
    }

    private static CompartmentEntry ReadCompartment(Entry entry, ProblemList problems)
    {
        Node node = LongForm(entry, "initial");
        var fields = new Fields(node, problems, "initial", "infected", "continuous", "disease_free", "about", "origin");
        return new CompartmentEntry(
            entry.Key,
            fields.Formula("initial") ?? Formula.Of(0, entry.Key.Place),
            fields.Formula("disease_free"),
            fields.Flag("infected"),
            IsMarkStated: fields["infected"] is not null,
            fields.Text("about") ?? "",
            fields.Choice<Origin>("origin")
        )
        {
            IsContinuous = fields["continuous"] is null ? null : fields.Flag("continuous"),
            IsInitialStated = fields["initial"] is not null,
        };
    }

    private static FlowEntry ReadFlow(Entry entry, ProblemList problems)
    {
        var fields = new Fields(entry.Value, problems, "rate", "from", "to", "infection", "about");
        var flow = new FlowEntry(
            entry.Key,
            fields.Scalar("from"),
            fields.Scalar("to"),
            Required(fields, "rate", entry, problems),
            fields.Flag("infection"),
            IsMarkStated: fields["infection"] is not null,
            fields.Text("about") ?? ""
        );
        if (fields["from"] is null && fields["to"] is null)
        {
            problems.Add(entry.Key.Place, Findings.FlowJoinsNothing(entry.Name));
        }
        else if (flow.To is not null && flow.To.Text == flow.From?.Text)
        {
            problems.Add(flow.To.Place, Findings.FlowEndsWhereItStarts(entry.Name));
        }

        return flow;
    }

    private static Preset ReadPreset(Entry entry, ProblemList problems)
    {
        if (entry.Name == ModelFile.DefaultPreset)
        {
            problems.Add(entry.Key.Place, Findings.PresetNamedDefault());
        }

        var fields = new Fields(entry.Value, problems, "parameters", "initial", "about", "origin");
        var overrides = Overrides.Read(fields);
        string[] names = [.. overrides.All.Select(value => value.Name)];
        IEnumerable<(string, Node)> stated = fields["origin"] is ScalarNode forAll
            ? names.Select(name => (name, (Node)forAll))
            : fields.Entries("origin").Select(origin => (origin.Name, origin.Value));
        Dictionary<string, Origin> origins = [];
        foreach ((string name, Node node) in stated)
        {
            if (!names.Contains(name))
            {
                problems.Add(node.Place, Findings.OriginOfUnsetValue(name, names));
            }
            else if (fields.ChoiceOf<Origin>(node) is { } origin)
            {
                origins[name] = origin;
            }
        }

        return new Preset(entry.Name, fields.Text("about") ?? "", overrides, origins);
    }

    /// <summary><c>recovery: 1 / 6</c> is short for <c>recovery: { value: 1 / 6 }</c>.</summary>
    private static Node LongForm(Entry entry, string key) =>
        entry.Value is ScalarNode { Text.Length: > 0 } value
            ? new MapNode(value.Place, [new Entry(new ScalarNode(value.Place, key), value)])
            : entry.Value;

    private static Formula Required(Fields fields, string key, Entry owner, ProblemList problems)
    {
        if (fields[key] is null)
        {
            problems.Add(owner.Key.Place, Findings.RequiredKeyMissing(owner.Name, key));
        }

        return fields.Formula(key) ?? Formula.Broken(owner.Key);
    }
}
