using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Resolution;

/// <summary>Resolves a model file with no scenario.</summary>
internal static class ModelFileChecks
{
    /// <summary>Checks it with its own values and with each preset's.</summary>
    public static void Run(ModelFile file, FileFinder findFile, ProblemList problems)
    {
        if (!Shapes.TryOf(file, findFile, problems, out Shapes? shapes))
        {
            return;
        }

        var tables = new TimeTables(findFile, file.Tables, run: null, problems);
        IEnumerable<Overrides[]> presetLayers = file.Presets.Select(preset => new[] { preset.Overrides });
        foreach (Overrides[] layers in presetLayers.Prepend([]))
        {
            if (new ModelParts(file, layers, file.Measures).WrittenOut(shapes, problems) is { } parts)
            {
                ModelResolver.Resolve(parts, tables, problems);
            }
        }

        foreach (string preset in file.Printed.Select(figure => figure.Preset).Distinct())
        {
            ResolvePrinted(file, preset, tables, problems);
        }
    }

    /// <summary>The model at one preset, with that preset's printed figures as its measures.</summary>
    public static Model ResolvePrinted(ModelFile file, string preset, TimeTables tables, ProblemList problems)
    {
        PrintedFigure[] figures = [.. file.Printed.Where(figure => figure.Preset == preset)];
        Preset? values = file.Presets.FirstOrDefault(other => other.Name == preset);
        Assignment[] measures = [.. figures.Select(figure => new Assignment(figure.Key, figure.Value))];
        var parts = new ModelParts(file, values is null ? [] : [values.Overrides], measures);
        Model model = ModelResolver.Resolve(parts, tables, problems);
        foreach (PrintedFigure figure in figures)
        {
            if (values is null && preset != ModelFile.DefaultPreset)
            {
                IEnumerable<string> known = file.Presets.Select(other => other.Name);
                problems.Add(figure.Key.Place, Findings.NotInModel(preset, "preset", known));
            }

            CheckNames(figure, model, problems);
        }

        return model;
    }

    private static void CheckNames(PrintedFigure figure, Model model, ProblemList problems)
    {
        SymbolKind kind = figure.Kind switch
        {
            FigureKind.TypeNumber => SymbolKind.Population,
            FigureKind.Elasticity or FigureKind.Threshold => SymbolKind.Parameter,
            _ => SymbolKind.Compartment,
        };
        bool areOfKind = figure.Names.All(name => model.Find(name.Text)?.Kind == kind);
        if (figure.Kind != FigureKind.R0 && (figure.Names.Count == 0 || !areOfKind))
        {
            problems.Add(figure.Key.Place, Findings.FigureOfNothing(Keywords.Of(kind)));
        }
    }
}
