using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The one validator: every scenario, from a file or from the API, comes through here.</summary>
internal static class ScenarioResolver
{
    /// <summary>Null if there are errors.</summary>
    public static Scenario? Resolve(SourceFile source, FileFinder findFile, Adjustments adjustments, ProblemList problems)
    {
        if (
            ScenarioFileReader.Read(source, problems) is not { Model: { } modelName } file
            || ReadModel(modelName, findFile, problems) is not { } modelFile
        )
        {
            return null;
        }

        if (adjustments.Members is < 1 or > Limits.Members)
        {
            problems.Error(Place.StartOf(source.Name), $"members must be from 1 to {Wording.Count(Limits.Members)}");
        }

        file = adjustments.Counts is { } counts ? Lengthened(file, counts, problems) : file;
        modelFile = modelFile with { Folder = modelName.Text[..(modelName.Text.LastIndexOfAny(['/', '\\']) + 1)] };
        Preset? preset = FindPreset(
            modelFile,
            adjustments.Preset is { } chosen ? new ScalarNode(modelName.Place, chosen) : file.Preset,
            problems
        );
        Fields[] added =
        [
            .. (adjustments.WhatIfs ?? []).Select(document => new Fields(
                YamlReader.Read(document, problems),
                problems,
                "what_if"
            )),
        ];
        IReadOnlyList<ScalarNode> outputs = file.Outputs
            ?? [.. modelFile.Compartments.Select(entry => entry.Key), .. modelFile.Outputs.Select(entry => entry.Key)];
        var resolver = new ArmResolver(file, modelFile, preset, new TimeTables(findFile, file.Time, problems), problems);
        (NamedArm[] arms, NamedArm[] samples) = resolver.Resolve(
            [.. file.Arms, .. added.SelectMany(fields => ArmEntry.ReadWhatIf(fields, problems))],
            adjustments.Members ?? file.Members,
            model => FindOutputs(model, outputs, report: file.Outputs is not null, problems)
        );
        SizeChecks.Run(arms[0].Arm, file.SizePlace, problems);
        Fit? fit = file.Fit is null
            ? null
            : FitResolver.Resolve(
                file,
                arms[0].Arm with
                {
                    Model = resolver.ModelToFit(),
                },
                adjustments.Counts,
                findFile,
                problems
            );
        if (fit is not null && !problems.HasErrors)
        {
            PastChecks.Run(fit, arms, problems);
        }

        return problems.HasErrors
            ? null
            : new Scenario
            {
                File = file,
                ModelFile = modelFile,
                Preset = preset,
                Arms = arms,
                Samples = samples,
                Fit = fit,
                WhatIfs = [.. added.Prepend(file.Written).SelectMany(fields => fields.Entries("what_if"))],
                Outputs = [.. outputs.Select(output => output.Text)],
                Measures = resolver.Measures,
            };
    }

    // A track's scenario is fixed, so its run must grow with its counts.
    private static ScenarioFile Lengthened(ScenarioFile file, Counts counts, ProblemList problems)
    {
        TimeSettings time = file.Time;
        int needed = counts.LastDayOf(counts.Reports[^1]).DayNumber + 1 - (time.Start ?? DateOnly.MaxValue).DayNumber;
        if (needed <= time.Days)
        {
            return file;
        }

        time = time with { Days = time.Step * Math.Min(Limits.Rows - 1, Math.Ceiling(needed / time.Step)) };
        problems.Warning(
            file.SizePlace,
            $"the counts go on past 'time.days', so the run was lengthened to {Wording.Number(time.Days)} days; bands and "
                + $"measures end where the counts do"
        );
        return file with { Time = time };
    }

    private static ModelFile? ReadModel(ScalarNode name, FileFinder findFile, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        if ((BuiltInModels.Find(name.Text) ?? findFile(name.Text)) is { } file)
        {
            return ModelFileReader.Read(file, problems);
        }

        if (problems.ErrorCount == errorsBefore)
        {
            problems.Error(
                name.Place,
                name.Text.AsSpan().ContainsAny('.', '/', '\\')
                    ? $"cannot find the model file {Wording.Quote(name.Text)}; its path starts from the scenario's folder"
                    : BuiltInModels.Unknown(name.Text)
            );
        }

        return null;
    }

    private static Preset? FindPreset(ModelFile model, ScalarNode? name, ProblemList problems)
    {
        Preset? preset = model.Presets.FirstOrDefault(preset => preset.Name == name?.Text);
        if (preset is null && name is { Text: not ModelFile.DefaultPreset })
        {
            string mend = Wording.Suggest(name.Text, model.Presets.Select(other => other.Name).Prepend(ModelFile.DefaultPreset));
            problems.Error(name.Place, $"the model has no preset {Wording.Quote(name.Text)}; {mend}");
        }

        return preset;
    }

    private static Symbol[] FindOutputs(Model model, IReadOnlyList<ScalarNode> names, bool report, ProblemList problems)
    {
        Dictionary<string, Symbol> known = model
            .Symbols.Where(symbol => symbol.Kind is > SymbolKind.Time and <= SymbolKind.Rt)
            .ToDictionary(symbol => symbol.Name);
        foreach (Symbol changed in model.Of(SymbolKind.Changed))
        {
            known[changed.Name] = changed;
        }

        HashSet<Symbol> outputs = [];
        foreach (ScalarNode name in names.TakeWhile(_ => !problems.IsFull))
        {
            string? fault =
                known.TryGetValue(name.Text, out Symbol? symbol)
                    ? (outputs.Add(symbol) ? null : $"{Wording.Quote(name.Text)} is listed twice; keep one")
                : name.Text == "r0" ? "r0 is one number for a member; add 'r0: r0' under 'measures', or list 'rt' here"
                : $"the model has nothing named {Wording.Quote(name.Text)}; {Wording.Suggest(name.Text, known.Keys)}";
            if (fault is not null && report)
            {
                problems.Error(name.Place, fault);
            }
        }

        return [.. outputs.OrderBy(symbol => symbol.Slot)];
    }
}
