using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Makes a scenario's arms: the baseline, those that differ from it, and the samples that Sobol' indices need.</summary>
internal sealed class ArmResolver(
    ScenarioFile file, ModelFile modelFile, Shapes? shapes, Preset? preset, TimeTables tables, ProblemList problems
)
{
    private const int DefaultMembers = 1_000;

    private readonly IReadOnlyList<Assignment> _measures = file.Measures ?? modelFile.Measures;

    /// <summary>The baseline's parts, cell by cell. They are there once <see cref="TryWriteOut"/> has succeeded.</summary>
    public ModelParts Written { get; private set; } = null!;

    public IReadOnlyList<ScalarNode> Outputs { get; private set; } = [];

    /// <summary>Null unless the scenario has <c>decide</c>.</summary>
    public PlanModel? Plans { get; init; }

    /// <summary>False if the cells have errors, so that there is no model to resolve.</summary>
    public bool TryWriteOut()
    {
        if (PartsOf(arm: null, _measures).WrittenOut(shapes, problems) is not { } parts)
        {
            return false;
        }

        Written = parts;
        List<ScalarNode> cells = [];
        foreach (ScalarNode name in file.Outputs ?? [])
        {
            problems.Catching(() => cells.AddRange(shapes?.CellsOf(name) ?? [name]));
        }

        Outputs = file.Outputs is null ? DefaultOutputs(parts.File) : cells;
        return true;
    }

    public (ArmList Arms, NamedArm[] Samples) Resolve(IReadOnlyList<ArmEntry> entries, int? members)
    {
        entries = WithValidNames(entries);
        Model first = ModelResolver.Resolve(Written, tables, problems);
        Arm alone = Baseline(first, members: 1, isPaired: false);

        // How many members there are depends on every arm, so only the first few are kept until that is known.
        bool isUncertain = first.Levels.Length > 0 || first.Drifts.Count > 0 || file.Stochastic is not null;
        isUncertain |= file.Decision?.Interventions.SelectMany(one => one.Formulas).Any(DrawBinder.HasDraw) ?? false;
        Dictionary<int, Arm> kept = [];
        var swept = new SweptArm(entry => ArmOf(entry, alone, problems));
        for (int index = 0; index < entries.Count && !problems.IsFull; index++)
        {
            ArmEntry entry = entries[index];
            Arm arm = SweptArm.Takes(entry) ? NextOfSweep(swept, entry) : ArmOf(entry, alone, problems);
            isUncertain |= arm.Model.Levels.Length > 0;
            if (!SweptArm.Takes(entry) && kept.Count < ArmList.MostKept)
            {
                kept[index + 1] = arm;
            }
        }

        members ??= isUncertain ? DefaultMembers * alone.Repeats : 1;
        Arm baseline = Baseline(first, members.Value, isPaired: entries.Count > 0 || Plans is not null);
        ChanceChecks.OfBaseline(baseline, file, problems);
        CheckSensitivity(first);
        var arms = new ArmList(baseline, entries, entry => ArmOf(entry, baseline, new ProblemList()));
        foreach ((int index, Arm arm) in kept)
        {
            arms.Keep(index, baseline with { Model = arm.Model, Outputs = arm.Outputs });
        }

        return (arms, file.Sensitivity == Sensitivity.Sobol && !problems.HasErrors ? Samples(baseline) : []);
    }

    /// <summary>The baseline without its measures, so that changing one needs no new fit.</summary>
    public Model ModelToFit() => ModelOf(arm: null, measures: [], problems);

    /// <summary>A plan whose choices a search may set, with the goals that judge it.</summary>
    public Arm OpenPlan(ArmEntry plan, Arm baseline)
    {
        ModelParts parts = PartsOf(plan, _measures) with { Choices = Plans!.Choices, Goals = [.. Plans.Decision.Goals] };
        return parts.WrittenOut(Plans.Shapes, problems) is { } written
            ? ArmWith(plan, ModelResolver.Resolve(written, tables, problems), baseline, problems)
            : baseline;
    }

    private static ScalarNode[] DefaultOutputs(ModelFile model)
    {
        IEnumerable<ScalarNode> compartments = model.Compartments.Select(entry => entry.Key);
        return [.. compartments, .. model.Outputs.Select(entry => entry.Key)];
    }

    // Saltelli's (2010) design: the baseline is A, the first sample B, and the rest are A with one quantity from B.
    private static NamedArm[] Samples(Arm baseline)
    {
        Arm bare = baseline with { Outputs = [], Trajectories = 0 };
        string[] labels = [.. baseline.Model.Uncertain.Select(symbol => symbol.Label)];
        return [Redrawn("all", labels), .. labels.Select(label => Redrawn(label, [label]))];

        NamedArm Redrawn(string what, string[] redrawn) =>
            new($"{Arm.Baseline}, {what} redrawn", bare with { Redrawn = redrawn });
    }

    private IReadOnlyList<ArmEntry> WithValidNames(IReadOnlyList<ArmEntry> entries)
    {
        HashSet<string> names = [Arm.Baseline, ""];
        foreach (ArmEntry entry in entries)
        {
            if (!names.Add(entry.Name) || entry.Name.Any(char.IsControl))
            {
                problems.Add(entry.Key.Place, Findings.BadArmName(entry.Name));
            }
        }

        if (entries.Count > Limits.Arms)
        {
            problems.Add(entries[Limits.Arms].Key.Place, Findings.TooManyArms(entries.Count));
            return [];
        }

        return entries;
    }

    // All that does not depend on its numbers was checked with the sweep's first arm.
    private Arm NextOfSweep(SweptArm swept, ArmEntry entry)
    {
        bool isFirst = !swept.IsResolved;
        Arm arm = swept.With(entry);
        if (!isFirst)
        {
            ModelResolver.CheckValues(arm.Model, Written.File, tables, problems);
        }

        return arm;
    }

    private Arm ArmOf(ArmEntry entry, Arm baseline, ProblemList found) =>
        ArmWith(entry, ModelOf(entry, _measures, found), baseline, found);

    private Arm ArmWith(ArmEntry entry, Model model, Arm baseline, ProblemList found)
    {
        Arm arm = baseline with { Model = model, Outputs = FindOutputs(model, found) };
        ReachChecks.Run(model, arm.Outputs, found.HasErrors || entry.IsPlan ? [] : entry.Overrides.Parameters, found);
        SizeChecks.OfMatrices(arm, entry.Key.Place, found);
        ChanceChecks.OfInterventions(arm, found);
        return arm;
    }

    private Arm Baseline(Model model, int members, bool isPaired)
    {
        IEnumerable<string> draws = model.Levels.Select(level => level.Name).Order(StringComparer.Ordinal);
        return new Arm
        {
            Model = model,
            Days = file.Time.RowDays(),
            Outputs = FindOutputs(model, problems),
            Members = members,
            Seed = file.Seed,
            Sampling = file.Sampling,
            Solver = file.Solver,
            Stochastic = file.Stochastic,
            Trajectories = Math.Min(file.Trajectories, members),
            Dimensions = file.Sampling == SamplingMethod.Sobol ? [.. draws.Take(Limits.Draws)] : [],
            KeepsEveryMember = members > Limits.StoredMembers && (isPaired || file.Sensitivity == Sensitivity.Sobol),
        };
    }

    private void CheckSensitivity(Model baseline)
    {
        if (file.Written[ScenarioKeys.Sensitivity] is not { } asked || problems.HasErrors)
        {
            return;
        }

        if (baseline.Uncertain.Length == 0 || _measures.Count == 0)
        {
            problems.Add(asked.Place, Findings.SensitivityOfNothing(hasMeasure: _measures.Count > 0));
        }
        else if (baseline.Levels.Length > Limits.Draws)
        {
            problems.Add(asked.Place, Findings.SensitivityOfTooManyCells(baseline.Levels.Length));
        }
    }

    // An arm whose cells have errors has been reported, and the baseline stands in for it.
    private Model ModelOf(ArmEntry? arm, IReadOnlyList<Assignment> measures, ProblemList found)
    {
        ModelParts? parts = PartsOf(arm, measures).WrittenOut(arm is { IsPlan: true } ? Plans!.Shapes : shapes, found);
        return ModelResolver.Resolve(parts ?? Written, tables, found);
    }

    private ModelParts PartsOf(ArmEntry? arm, IReadOnlyList<Assignment> measures)
    {
        IReadOnlyList<InterventionEntry> own = arm?.Interventions ?? [];
        IEnumerable<InterventionEntry> shared = file.Interventions.ExceptBy(own.Select(entry => entry.Name), entry => entry.Name);
        Overrides?[] layers = [preset?.Overrides, file.Overrides, arm?.Overrides];
        ModelFile model = arm is { IsPlan: true } ? Plans!.File : modelFile;
        return new ModelParts(model, [.. layers.OfType<Overrides>()], measures)
        {
            Interventions = [.. shared, .. own],
            Dispersion = file.Fit?.Dispersion,
            Drifts = file.Fit?.Drifts ?? [],
        };
    }

    private Symbol[] FindOutputs(Model model, ProblemList found)
    {
        // A parameter as changed comes after the parameter itself, and takes its place.
        Dictionary<string, Symbol> known = [];
        foreach (Symbol symbol in model.Symbols)
        {
            if (symbol.IsRowValue || symbol.Kind is SymbolKind.Parameter or SymbolKind.Changed or SymbolKind.Rt)
            {
                known[symbol.Name] = symbol;
            }
        }

        // A fault among the default outputs is the model's, and is reported already.
        HashSet<Symbol> outputs = [];
        foreach (ScalarNode name in Outputs.TakeWhile(_ => !found.IsFull))
        {
            Finding? fault = known.GetValueOrDefault(name.Text) switch
            {
                null when name.Text == "r0" => Findings.R0AsOutput(),
                null => Findings.UnknownOutput(name.Text, known.Keys),
                var symbol => outputs.Add(symbol) ? null : Findings.OutputRepeated(name.Text),
            };
            if (fault is not null && file.Outputs is not null)
            {
                found.Add(name.Place, fault);
            }
        }

        return [.. outputs.OrderBy(symbol => symbol.Slot)];
    }
}
