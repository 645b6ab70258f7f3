using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Analysis;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Catalog;

/// <summary>What an editor needs after each change: the new text, its problems, and what it comes to.</summary>
internal static class ScenarioDescriptions
{
    private const int MostEdits = 100;

    public static ScenarioDescription Of(DescribeScenarioRequest request)
    {
        Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(request.Source);
        if (request.Edits.Count > MostEdits || !request.Edits.All(IsWellFormed))
        {
            throw RpcErrors.Invalid("edits", Findings.BadEdits(MostEdits));
        }

        var problems = new ProblemList();
        SourceFile text = source.Scenario;
        foreach (DescribeScenarioRequest.Types.Edit edit in request.Edits)
        {
            Models.Interruption.Check();
            text = DocumentEditor.Set(text, edit.Path, edit.Value, problems);
        }

        Models.Scenarios.Scenario? scenario = (source with { Scenario = text }).Resolve(problems);
        var description = new ScenarioDescription
        {
            Text = text.Text,
            Valid = scenario is not null,
            Problems = { problems.InFileOrder().Select(ScenarioRequests.ToMessage) },
            R0 = double.NaN,
        };
        if (scenario is { Baseline.Model: var model })
        {
            double[] medians = model.Medians();
            description.Model = ModelEndpoint.Describe(scenario.ModelFile);
            description.Members = scenario.Baseline.Members;
            description.Repeats = scenario.Baseline.Repeats;
            description.Arms.AddRange(scenario.WhatIfs.Select(arm => arm.Name));
            description.HasFit = scenario.Fit is not null;
            description.R0 =
                model.Compartments.Length <= ModelAnalysis.MostCompartments
                    ? new Reproduction(new ModelDerivatives(model)).OfRun(medians).R0
                    : double.NaN;
            description.Parameters.AddRange(
                scenario
                    .Assumptions()
                    .Where(value => !value.IsInitial && model.Find(value.Name) is not null)
                    .Select(value => new ScenarioDescription.Types.Parameter
                    {
                        Name = value.Name,
                        Expression = value.Value.Text,
                        Median = medians[model.Find(value.Name)!.Slot],
                    })
            );
        }

        return description;
    }

    private static bool IsWellFormed(DescribeScenarioRequest.Types.Edit edit) =>
        edit.Path.Count is > 0 and <= Models.Limits.FileNesting
        && !edit.Value.Any(char.IsControl);
}
