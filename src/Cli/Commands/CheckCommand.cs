using System.CommandLine;
using System.Text.RegularExpressions;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Strata;
using ZikaCluster.Models.Text;
using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Cli.Commands;

internal static partial class CheckCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "A model, scenario or case file" };
        Option<string[]> keys = SharedOptions.FitKeys("Keys of 'fit' for a case file, such as 'where: { town: Alfa }'");
        var command = new Command("check", "Check a model or scenario without running it, or show what a case file gives")
        {
            path,
            keys,
        };
        command.SetAction(parsed =>
        {
            var files = new UserFiles(parsed.GetRequiredValue(path));
            string? typed = SharedOptions.KeysOf(parsed, keys) is { Length: > 0 } given ? given : null;
            string? verdict = files.Read() is { } file ? Check(files, file, typed) : null;
            if (files.Report())
            {
                return ExitCode.BadInput;
            }

            Console.Write(verdict);
            return ExitCode.Done;
        });
        return command;
    }

    private static string? Check(UserFiles files, SourceFile file, string? keys)
    {
        if (IsTable(file))
        {
            var counts = CountsPreview.Of(file, CountsPreview.OptionsOf(keys ?? "", files.Problems), files.Problems);
            return counts is null ? null : CountsPlot.Of(counts, hasKeys: keys is not null);
        }

        return keys is null
            ? $"{file.Name} is {CheckDocument(files, file)}.\n"
            : throw new CommandException("--fit is for a case file; in a scenario, put those keys under 'fit'");
    }

    // By its extension, or else by its holding no key that a model or a scenario must have.
    private static bool IsTable(SourceFile file) =>
        Path.GetExtension(file.Name).ToUpperInvariant() switch
        {
            ".YAML" or ".YML" or ".JSON" => false,
            ".CSV" or ".TSV" => true,
            _ => !RequiredKey().IsMatch(file.Text),
        };

    [GeneratedRegex(@"\b(model|compartments|flows|parameters)""?\s*:")]
    private static partial Regex RequiredKey();

    private static string? CheckDocument(UserFiles files, SourceFile file)
    {
        if (YamlReader.Read(file, files.Problems) is not { } root)
        {
            return null;
        }

        if (!ModelFileReader.IsModel(root))
        {
            return files.Resolve(file) is { } scenario ? Describe(scenario) : null;
        }

        if (ModelFileReader.Read(file, files.Problems) is not { } model)
        {
            return null;
        }

        files.Check(model);
        int compartments = model.Compartments.DistinctBy(entry => KeyReader.NameIn(entry.Key)).Count();
        int parameters = model.Parameters.DistinctBy(entry => KeyReader.NameIn(entry.Key)).Count();
        return $"a valid model: {Count(compartments, "compartment")}, {Count(parameters, "parameter")}, "
            + $"{Count(model.Flows.Count, "flow")} and {Count(model.Presets.Count, "preset")}";
    }

    private static string Describe(Scenario scenario)
    {
        string arms = scenario.Arms.Count > 1 ? $"{Count(scenario.Arms.Count, "arm")} of " : "";
        string fitted = "";
        if (scenario.Fit is { } fit)
        {
            double cases = fit.Observations.Sum(row => row.Count);
            fitted = $", fitted to {Count(fit.Observations.Count, "row")} with {Count(cases)} cases";
        }

        string search = scenario.Decision is { } decision ? $", and a search over {Count(decision.Choices.Count, "choice")}" : "";
        Arm arm = scenario.Baseline;
        return $"a valid scenario: {arms}{Count(arm.Members, "member")} of {scenario.ModelFile.Name}, with "
            + $"{Count(arm.Model.Levels.Length, "distribution")}, {Count(arm.Days.Length, "row")}, "
            + $"{Count(arm.Outputs.Count, "output")} and {Count(arm.Model.Measures.Count, "measure")}{fitted}{search}";
    }
}
