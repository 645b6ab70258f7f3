using System.CommandLine;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;
using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "A model or scenario file" };
        var command = new Command("check", "Check a model or scenario without running it") { path };
        command.SetAction(parsed =>
        {
            var files = new UserFiles(parsed.GetRequiredValue(path));
            string? verdict = files.Read() is { } file ? Check(files, file) : null;
            if (files.Report())
            {
                return ExitCode.BadInput;
            }

            Console.WriteLine($"{parsed.GetValue(path)} is {verdict}.");
            return ExitCode.Done;
        });
        return command;
    }

    private static string? Check(UserFiles files, SourceFile file)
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
        return $"a valid model: {Count(model.Compartments.Count, "compartment")}, {Count(model.Parameters.Count, "parameter")}, "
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

        Arm arm = scenario.Baseline;
        return $"a valid scenario: {arms}{Count(arm.Members, "member")} of {scenario.ModelFile.Name}, with "
            + $"{Count(arm.Model.Levels.Length, "distribution")}, {Count(arm.Days.Length, "row")}, "
            + $"{Count(arm.Outputs.Count, "output")} and {Count(arm.Model.Measures.Count, "measure")}{fitted}";
    }
}
