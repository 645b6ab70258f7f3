using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Makes a scenario's arms: the baseline, those that differ from it, and the samples that Sobol' indices need.</summary>
internal sealed class ArmResolver(ScenarioFile file, ModelFile modelFile, Preset? preset, TimeTables tables, ProblemList problems)
{
    private const int DefaultMembers = 1_000;

    public IReadOnlyList<Assignment> Measures { get; } = file.Measures ?? modelFile.Measures;

    public (NamedArm[] Arms, NamedArm[] Samples) Resolve(
        IReadOnlyList<ArmEntry> entries,
        int? members,
        Func<Model, Symbol[]> outputsOf
    )
    {
        HashSet<string> names = [Arm.Baseline];
        foreach (
            ArmEntry entry in entries.Where(entry =>
                !names.Add(entry.Name) || entry.Name.Length == 0 || entry.Name.Any(char.IsControl)
            )
        )
        {
            problems.Error(
                entry.Key.Place,
                $"{Wording.Quote(entry.Name)} is taken, or cannot name an arm; choose another name or value"
            );
        }

        if (entries.Count > Limits.Arms)
        {
            problems.Error(entries[Limits.Arms].Key.Place, ArmEntry.TooMany(entries.Count));
            entries = [];
        }

        Model first = ModelOf(null);
        Model[] others = [.. entries.TakeWhile(_ => !problems.IsFull).Select(ModelOf)];
        members ??= others.Prepend(first).Any(model => model.Levels.Length > 0) ? DefaultMembers : 1;
        var baseline = new Arm
        {
            Model = first,
            Days = file.Time.RowDays(),
            Outputs = outputsOf(first),
            Members = members.Value,
            Seed = file.Seed,
            Sampling = file.Sampling,
            Solver = file.Solver,
            Trajectories = Math.Min(file.Trajectories, members.Value),
            Dimensions =
                file.Sampling == SamplingMethod.Sobol
                    ? [.. first.Levels.Select(level => level.Name).Order(StringComparer.Ordinal)]
                    : [],
            KeepsEveryMember = members > Limits.StoredMembers && (entries.Count > 0 || file.Sensitivity == Sensitivity.Sobol),
        };
        if (file.Sensitivity is not null && (first.Uncertain.Length == 0 || Measures.Count == 0) && !problems.HasErrors)
        {
            problems.Error(
                file.SensitivityPlace,
                $"sensitivity needs {(Measures.Count == 0 ? "a measure" : "a distribution in the baseline")}; add one"
            );
        }

        return (
            [
                new(Arm.Baseline, baseline),
                .. entries.Zip(others, (entry, model) =>
                    new NamedArm(entry.Name, baseline with { Model = model, Outputs = outputsOf(model) }, entry)
                ),
            ],
            file.Sensitivity == Sensitivity.Sobol ? Samples(baseline) : []
        );
    }

    /// <summary>The baseline without its measures, so that changing one needs no new fit.</summary>
    public Model ModelToFit() => ModelOf(arm: null, measures: []);

    // Saltelli's (2010) design: the baseline is A, the first sample B, and the rest are A with one quantity from B.
    private static NamedArm[] Samples(Arm baseline)
    {
        Arm bare = baseline with { Outputs = [], Trajectories = 0 };
        string[] labels = [.. baseline.Model.Uncertain.Select(symbol => symbol.Label)];
        return
        [
            new($"{Arm.Baseline}, all redrawn", bare with { Redrawn = labels }),
            .. labels.Select(label => new NamedArm($"{Arm.Baseline}, {label} redrawn", bare with { Redrawn = [label] })),
        ];
    }

    private Model ModelOf(ArmEntry? arm) => ModelOf(arm, Measures);

    private Model ModelOf(ArmEntry? arm, IReadOnlyList<Assignment> measures)
    {
        IReadOnlyList<InterventionEntry> own = arm?.Interventions ?? [];
        return ModelResolver.Resolve(
            modelFile,
            new[] { preset?.Overrides, file.Overrides, arm?.Overrides }.OfType<Overrides>(),
            [.. file.Interventions.Where(shared => own.All(other => other.Name != shared.Name)), .. own],
            measures,
            tables,
            problems,
            file.Fit?.Dispersion
        );
    }
}
