using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Strata;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The one validator: every scenario, from a file or from the API, comes through here.</summary>
internal static class ScenarioResolver
{
    /// <summary>Null if there are errors.</summary>
    public static Scenario? Resolve(SourceFile source, FileFinder findFile, Adjustments adjustments, ProblemList problems)
    {
        ScenarioFile? file = ScenarioFile.Read(source, problems);
        if (file?.Model is not { } modelName || ReadModel(modelName, findFile, problems) is not { } modelFile)
        {
            return null;
        }

        if (adjustments.Members is < 1 or > Limits.Members)
        {
            problems.Add(Place.StartOf(source.Name), Findings.MembersOutOfRange());
        }

        if (adjustments.Counts is { } counts)
        {
            Lengthen(file, counts, problems);
        }

        modelFile = WithScenariosNames(modelFile, file, findFile, problems);
        Lazy<FittedRows?> fitted = RowsToFit(file, modelFile, adjustments.Counts, findFile, problems);
        bool hasToday = file.Fit is not null && Today.IsWanted(modelFile, [source, .. adjustments.WhatIfs ?? []]);
        if (hasToday)
        {
            modelFile = Today.AddTo(modelFile, fitted.Value?.End ?? 0, file.Fit!.Place);
        }

        ScalarNode? presetName = adjustments.Preset is { } chosen ? new ScalarNode(modelName.Place, chosen) : file.Preset;
        Preset? preset = FindPreset(modelFile, presetName, problems);
        Fields[] added = [.. (adjustments.WhatIfs ?? []).Select(document => ReadAddedArms(document, problems))];
        ArmEntry[] entries = [.. file.Arms, .. added.SelectMany(fields => ArmEntry.ReadWhatIf(fields, problems))];
        IEnumerable<TableEntry> modelTables = modelFile.Tables.Select(table => table.In(modelFile.Folder));
        var tables = new TimeTables(findFile, modelTables.Concat(file.Tables), file.Time, problems);
        bool areShapesSound = Shapes.TryOf(modelFile, findFile, problems, out Shapes? shapes);
        PlanModel? plans = file.Decision is null ? null : PlanModel.Of(file, modelFile, findFile, problems);
        var resolver = new ArmResolver(file, modelFile, shapes, preset, tables, problems) { Plans = plans };
        bool isBroken = !areShapesSound || (file.Decision is not null && plans is null);
        if (isBroken || !resolver.TryWriteOut())
        {
            return null;
        }

        entries = [.. entries, .. adjustments.Plans?.Select(plans!.ArmOf) ?? []];

        (ArmList arms, NamedArm[] samples) = resolver.Resolve(entries, adjustments.Members ?? file.Members);
        SizeChecks.Run(arms.Baseline, file.SizePlace, problems);
        LagChecks.OfRows(arms.Baseline, file, problems);
        WarnIfNobodyInfected(arms.Baseline.Model, file, problems);

        Fit? fit = file.Fit is null ? null : ResolveFit(file, resolver, arms, fitted, hasToday, problems);
        Decision? decision = plans is null || problems.HasErrors ? null : DecisionResolver.Resolve(resolver, arms, fit, problems);
        if (problems.HasErrors)
        {
            return null;
        }

        return new Scenario
        {
            File = file,
            ModelFile = modelFile,
            Cells = resolver.Written.File,
            Preset = preset,
            Arms = arms,
            Samples = samples,
            Fit = fit,
            Decision = decision,
            WhatIfs = [.. added.Prepend(file.Written).SelectMany(ScenarioKeys.WhatIf.Entries)],
            Outputs = [.. resolver.Outputs.Select(output => output.Text)],
            Measures = resolver.Written.Measures,
        };
    }

    private static ModelFile WithScenariosNames(ModelFile model, ScenarioFile file, FileFinder findFile, ProblemList problems)
    {
        ModelFile relabelled = file.Strata.Count > 0 ? Relabelling.Apply(model, file.Strata, findFile, problems) : model;
        return DefinedParameters.AddTo(relabelled, file.Defined, problems);
    }

    // They are read only when they are needed, so that a scenario's other errors come first.
    private static Lazy<FittedRows?> RowsToFit(
        ScenarioFile file, ModelFile model, Counts? given, FileFinder findFile, ProblemList problems
    )
    {
        var shapes = new Lazy<Shapes?>(() => Shapes.Of(model, findFile, problems));
        return new Lazy<FittedRows?>(() => FittedRows.Read(file, given, shapes, findFile, problems));
    }

    private static Fit? ResolveFit(
        ScenarioFile file, ArmResolver resolver, ArmList arms, Lazy<FittedRows?> fitted, bool hasToday, ProblemList problems
    )
    {
        Arm toFit = arms.Baseline with { Model = resolver.ModelToFit() };
        if (hasToday)
        {
            Today.ForgetIfUnread(toFit.Model);
        }

        Fit? fit = FitResolver.Resolve(file, toFit, fitted, problems);
        if (fit is not null && !problems.HasErrors)
        {
            PastChecks.Run(fit, arms, problems);
            LagChecks.OfFit(fit, file.Fit!.Place, problems);
        }

        return fit;
    }

    private static void WarnIfNobodyInfected(Model model, ScenarioFile file, ProblemList problems)
    {
        if (file.Strata.Count == 0 || problems.HasErrors || model.VariesInTime || model.Interventions.Count > 0)
        {
            return;
        }

        double[] medians = model.Medians();
        Symbol[] infected = Array.FindAll(model.Compartments, compartment => compartment.IsInfected);
        bool isAnyInfected = infected.Any(compartment => medians[compartment.Slot] != 0);
        IEnumerable<Flow> inflows = model.Flows.Where(flow => flow.To is { IsInfected: true });
        bool isAnyComing = inflows.Any(flow => flow.Rate.Evaluate(medians) != 0);
        if (infected.Length > 0 && !isAnyInfected && !isAnyComing)
        {
            problems.Add(file.Strata[0].Key.Place, Findings.NobodyInfected());
        }
    }

    private static Fields ReadAddedArms(SourceFile document, ProblemList problems) =>
        new(YamlReader.Read(document, problems), problems, ScenarioKeys.WhatIf.Name);

    // A track's run grows with its counts.
    private static void Lengthen(ScenarioFile file, Counts counts, ProblemList problems)
    {
        TimeSettings time = file.Time;
        DateOnly start = time.Start ?? DateOnly.MaxValue;
        DateOnly last = counts.LastDayOf(counts.Reports[^1]);
        bool isFiltered = file.IsFiltered;
        last = isFiltered ? Targets.LastDayToRun(last, counts.Period, file.Fit!.Horizons) : last;

        int needed = Dates.DaysThrough(start, last);
        if (needed > time.Days)
        {
            double steps = Math.Min(Limits.Rows - 1, Math.Ceiling(needed / time.Step));
            file.Time = time with { Days = time.Step * steps };
            problems.Add(
                file.SizePlace, isFiltered ? Findings.RunFollowsCounts(file.Time.Days) : Findings.RunLengthened(file.Time.Days)
            );
        }
    }

    private static ModelFile? ReadModel(ScalarNode name, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        string path = name.Text;
        if ((BuiltInModels.Find(path) ?? findFile(path)) is { } source)
        {
            string folder = path[..(path.LastIndexOfAny(['/', '\\']) + 1)];
            return ModelFileReader.Read(source, problems) is { } model ? model with { Folder = folder } : null;
        }

        if (problems.ErrorCount == errorsBefore)
        {
            bool isPath = path.AsSpan().ContainsAny('.', '/', '\\');
            problems.Add(name.Place, isPath ? Findings.ModelFileMissing(path) : Findings.UnknownModel(path, BuiltInModels.Names));
        }

        return null;
    }

    private static Preset? FindPreset(ModelFile model, ScalarNode? name, ProblemList problems)
    {
        Preset? preset = model.Presets.FirstOrDefault(preset => preset.Name == name?.Text);
        if (preset is null && name is { Text: not ModelFile.DefaultPreset })
        {
            IEnumerable<string> known = model.Presets.Select(other => other.Name).Prepend(ModelFile.DefaultPreset);
            problems.Add(name.Place, Findings.NotInModel(name.Text, "preset", known));
        }

        return preset;
    }
}
