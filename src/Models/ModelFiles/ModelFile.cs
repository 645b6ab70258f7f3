using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>A model as its file states it, in the order written.</summary>
internal sealed record ModelFile
{
    public const string DefaultPreset = "default";

    public required SourceFile File { get; init; }

    /// <summary>
    /// The way from the scenario to this file's folder, where its own tables are sought. It is empty or ends in a slash.
    /// </summary>
    public string Folder { get; init; } = "";

    /// <summary>Where a path starts: in the model's folder if it stands in this file, and otherwise in the scenario's.</summary>
    public string FolderOf(Place path) => path.File == File.Name ? Folder : "";

    public required string Name { get; init; }

    public required string Title { get; init; }

    public required string About { get; init; }

    public required string Source { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>While there are any, keys and formulas may stand for many cells.</summary>
    public IReadOnlyList<StratumEntry> Strata { get; init; } = [];

    /// <summary>True if its names are those of cells, which were checked as they were written out.</summary>
    public bool IsWrittenOut { get; init; }

    public required IReadOnlyList<FunctionEntry> Functions { get; init; }

    public required IReadOnlyList<TableEntry> Tables { get; init; }

    public required IReadOnlyList<ParameterEntry> Parameters { get; init; }

    public required IReadOnlyList<CompartmentEntry> Compartments { get; init; }

    public required IReadOnlyList<PopulationEntry> Populations { get; init; }

    public required IReadOnlyList<Assignment> Lets { get; init; }

    public required IReadOnlyList<FlowEntry> Flows { get; init; }

    public required IReadOnlyList<Assignment> Outputs { get; init; }

    public required IReadOnlyList<Assignment> Measures { get; init; }

    public required IReadOnlyList<Preset> Presets { get; init; }

    public required IReadOnlyList<PrintedFigure> Printed { get; init; }
}

/// <summary>Where a value came from.</summary>
internal enum Origin
{
    /// <summary>The source prints it.</summary>
    Printed,

    /// <summary>It was worked back from figures that the source prints.</summary>
    Recovered,

    /// <summary>It was chosen as an example.</summary>
    Illustrative,
}

/// <summary>A stratum's labels are listed, or else are in a table.</summary>
internal sealed record StratumEntry(ScalarNode Key, IReadOnlyList<ScalarNode> Labels, Formula? Table)
{
    public static StratumEntry Read(Entry entry, Fields fields) =>
        entry.Value is ScalarNode { Text: var text } && text.StartsWith("table(", StringComparison.Ordinal)
            ? new StratumEntry(entry.Key, [], fields.FormulaOf(entry.Value) ?? Formula.Broken(entry.Key))
            : new StratumEntry(entry.Key, fields.ScalarsOf(entry.Value), Table: null);
}

internal sealed record ParameterEntry(
    ScalarNode Key,
    Formula Value,
    double Min,
    double Max,
    string Unit,
    string About,
    Origin? Origin
)
{
    public string Name => Key.Text;

    public bool CountsPeople => Unit == "people";
}

internal sealed record CompartmentEntry(
    ScalarNode Key,
    Formula Initial,
    Formula? DiseaseFree,
    bool IsInfected,
    bool IsMarkStated,
    string About,
    Origin? Origin
)
{
    /// <summary>Null if the file does not say.</summary>
    public bool? IsContinuous { get; init; }

    /// <summary>False if the file gives none, so that it is 0.</summary>
    public bool IsInitialStated { get; init; }

    public string Name => Key.Text;
}

internal sealed record PopulationEntry(ScalarNode Key, IReadOnlyList<ScalarNode> Compartments)
{
    public string Name => Key.Text;
}

internal sealed record FlowEntry(
    ScalarNode Key,
    ScalarNode? From,
    ScalarNode? To,
    Formula Rate,
    bool IsInfection,
    bool IsMarkStated,
    string About
)
{
    public string Name => Key.Text;
}

/// <summary>Values that replace a model's own.</summary>
internal sealed record Overrides(IReadOnlyList<Assignment> Parameters, IReadOnlyList<Assignment> Initial)
{
    public IEnumerable<Assignment> All => Parameters.Concat(Initial);

    public static Overrides Read(Fields fields) => new(fields.Assignments("parameters"), fields.Assignments("initial"));
}

internal sealed record Preset(string Name, string About, Overrides Overrides, IReadOnlyDictionary<string, Origin> Origins);
