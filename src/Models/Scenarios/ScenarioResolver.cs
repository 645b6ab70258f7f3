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

        modelFile = file.Strata.Count > 0 ? Relabelling.Apply(modelFile, file.Strata, findFile, problems) : modelFile;
        modelFile = DefinedParameters.AddTo(modelFile, file.Defined, problems);
        ModelFile defined = modelFile;
        var outputShapes = new Lazy<Shapes?>(() => Shapes.Of(defined, findFile, problems));
        var fitted = new Lazy<FittedRows?>(() => FittedRows.Read(file, adjustments.Counts, outputShapes, findFile, problems));
        bool hasToday = file.Fit is not null
            && Today.IsWanted(modelFile, [source, .. adjustments.WhatIfs ?? []]);
        modelFile = hasToday
            ? Today.AddTo(modelFile, fitted.Value?.End ?? 0, file.Fit!.Place)
            : modelFile;
        ScalarNode? presetName = adjustments.Preset is { } chosen ? new ScalarNode(modelName.Place, chosen) : file.Preset;
        Preset? preset = FindPreset(modelFile, presetName, problems);
        Fields[] added = [.. (adjustments.WhatIfs ?? []).Select(document => ReadAddedArms(document, problems))];
        ArmEntry[] entries = [.. file.Arms, .. added.SelectMany(fields => ArmEntry.ReadWhatIf(fields, problems))];
        IEnumerable<TableEntry> modelTables = modelFile.Tables.Select(table => table.In(modelFile.Folder));
        var tables = new TimeTables(findFile, modelTables.Concat(file.Tables), file.Time, problems);
        Shapes? shapes = modelFile.Strata.Count > 0 ? Shapes.Of(modelFile, findFile, problems) : null;
        PlanModel? plans = file.Decision is null ? null : PlanModel.Of(file, modelFile, findFile, problems);
        var resolver = new ArmResolver(file, modelFile, shapes, preset, tables, problems) { Plans = plans };
        bool isBroken = (modelFile.Strata.Count > 0 && shapes is null)
            || (file.Decision is not null && plans is null);
        if (isBroken || !resolver.TryWriteOut())
        {
            return null;
        }

        entries = [.. entries, .. adjustments.Plans?.Select(plans!.ArmOf) ?? []];

        (ArmList arms, NamedArm[] samples) = resolver.Resolve(entries, adjustments.Members ?? file.Members);
        SizeChecks.Run(arms.Baseline, file.SizePlace, problems);
        SizeChecks.OfLags(arms.Baseline, file, problems);

        Fit? fit = null;
        if (file.Fit is not null)
        {
            Arm toFit = arms.Baseline with { Model = resolver.ModelToFit() };
            if (hasToday)
            {
                Today.ForgetIfUnread(toFit.Model);
            }

            fit = FitResolver.Resolve(file, toFit, fitted, problems);
        }

        if (fit is not null && !problems.HasErrors)
        {
            PastChecks.Run(fit, arms, problems);
            PastChecks.OfLags(fit, file.Fit!.Place, problems);
        }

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

        int needed = last.DayNumber + 1 - start.DayNumber;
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
