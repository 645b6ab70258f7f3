using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Tables;

using Keys = ZikaCluster.Models.ScenarioFiles.ScenarioKeys;

namespace ZikaCluster.Models.ScenarioFiles;

internal enum SamplingMethod
{
    Random,
    LatinHypercube,
    Sobol,
}

internal enum Sensitivity
{
    Sobol,
    Prcc,
}

/// <summary>
/// A scenario as its file states it, with its shape checked. What its names mean is checked when it is resolved. Null stands
/// for a key whose default depends on the model.
/// </summary>
internal sealed class ScenarioFile(string fileName, Node root, Fields fields, ProblemList problems)
{
    public string Name { get; } = Keys.Name.Read(fields)?.Text ?? Path.GetFileNameWithoutExtension(fileName);

    public string Title { get; } = Keys.Title.Read(fields)?.Text ?? "";

    public ScalarNode? Model { get; } = Keys.Model.Read(fields);

    public ScalarNode? Preset { get; } = Keys.Preset.Read(fields);

    public IReadOnlyList<StratumEntry> Strata { get; } =
        [.. Keys.Strata.Entries(fields).Select(entry => StratumEntry.Read(entry, fields))];

    public IReadOnlyList<Assignment> Defined { get; } = Keys.Define.Assignments(fields);

    public IReadOnlyList<TableEntry> Tables { get; } = TableEntry.ReadAll(fields, problems);

    public Overrides Overrides { get; } = Overrides.Read(fields);

    /// <summary>A track's run grows with its counts.</summary>
    public TimeSettings Time { get; set; } = TimeSettings.Read(fields, problems);

    public int? Members { get; } = (int?)Keys.Members.Read(fields);

    public long Seed { get; } = Keys.Seed.Read(fields)!.Value;

    public SamplingMethod Sampling { get; } = Keys.Sampling.Read(fields)!.Value;

    public SolverSettings Solver { get; } = SolverSettings.Read(fields, problems);

    public StochasticSettings? Stochastic { get; } = StochasticSettings.Read(fields, problems);

    public IReadOnlyList<ScalarNode>? Outputs { get; } = Keys.Outputs.Read(fields);

    public int Trajectories { get; } = (int)Keys.Trajectories.Read(fields)!.Value;

    public IReadOnlyList<Assignment>? Measures { get; } = fields.Has(Keys.Measures)
        ? Keys.Measures.Assignments(fields)
        : null;

    public IReadOnlyList<InterventionEntry> Interventions { get; } = InterventionEntry.ReadAll(fields, problems);

    /// <summary>Those of <c>what_if</c>, then those of <c>sweep</c>.</summary>
    public IReadOnlyList<ArmEntry> Arms { get; } = [.. ArmEntry.ReadWhatIf(fields, problems), .. Sweeps.Read(fields, problems)];

    public Sensitivity? Sensitivity { get; } = Keys.Sensitivity.Read(fields);

    public FitEntry? Fit { get; } = fields[FitKeys.All] is { } fit
        ? FitEntry.Read(fit, problems)
        : null;

    public DecisionEntry? Decision { get; private set; }

    /// <summary>True if it has a fit that the particle filter makes.</summary>
    public bool IsFiltered => Fit is not null && (Fit.Drifts.Length > 0 || Stochastic is not null);

    /// <summary>The file's top level, as written.</summary>
    public Fields Written { get; } = fields;

    /// <summary>Where to report that the run as a whole is too large.</summary>
    public Place SizePlace => (Written[Keys.Time] ?? Written[Keys.Outputs] ?? root).Place;

    public static ScenarioFile? Read(SourceFile source, ProblemList problems)
    {
        if (Path.GetExtension(source.Name).ToUpperInvariant() is ".CSV" or ".TSV" or ".XLSX" or ".XLS")
        {
            problems.Add(Place.StartOf(source.Name), Findings.TableRunAsScenario());
            return null;
        }

        if (YamlReader.Read(source, problems) is not { } root)
        {
            return null;
        }

        if (ModelFileReader.IsModel(root))
        {
            problems.Add(root.Place, Findings.ModelRunAsScenario(Path.GetFileName(source.Name)));
            return null;
        }

        Fields fields = Keys.All.Open(root, problems);
        FileFormat.Check(fields, problems);
        CheckRules(root, fields, problems);
        var file = new ScenarioFile(source.Name, root, fields, problems);
        file.Decision = fields[DecisionKeys.All] is { } node
            ? DecisionEntry.Read(node, file.Time.Start, problems)
            : null;
        return file;
    }

    private static void CheckRules(Node root, Fields fields, ProblemList problems)
    {
        if (fields.Has(FitKeys.All) && fields[Keys.Sensitivity] is { } sensitivity)
        {
            problems.Add(sensitivity.Place, Findings.SensitivityWithFit());
        }

        if (!fields.Has(Keys.Model) && root is MapNode)
        {
            problems.Add(root.Place, Findings.NoModel());
        }

        if (fields[Keys.Outputs] is ListNode { Items: [] } none)
        {
            problems.Add(none.Place, Findings.NoOutputs());
        }

        if (fields[Keys.Name] is ScalarNode name && !IsOneShortLine(name.Text))
        {
            problems.Add(name.Place, Findings.BadScenarioName());
        }
    }

    private static bool IsOneShortLine(string text) => text.Length <= Limits.NameLength && !text.Any(char.IsControl);
}
