using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Models.Scenarios;

/// <summary>A first scenario for a built-in model, with enough uncertainty in its transmission to give bands.</summary>
internal static class StarterScenario
{
    private const double Spread = 0.2;

    public static string For(ModelFile file)
    {
        var bare = new SourceFile("", $"model: {file.Name}");
        Scenario scenario = ScenarioResolver.Resolve(bare, _ => null, new Adjustments(), new ProblemList())!;
        Model model = scenario.Baseline.Model;
        double[] values = model.Medians();
        IEnumerable<Flow> infections = model.Flows.Where(flow => flow.IsInfection);
        Symbol[] transmitting = model.Needs(infections.Select(flow => flow.Rate));
        List<string> uncertain = [];
        foreach (string name in file.Parameters.Select(entry => Names.WithoutLabels(entry.Name)).Distinct())
        {
            // One distribution would flatten the differences between a parameter's cells.
            Symbol[] cells = Array.FindAll(model.Parameters, cell => Names.WithoutLabels(cell.Name) == name);
            if (cells.DistinctBy(cell => values[cell.Slot]).ToArray() is not [var parameter])
            {
                continue;
            }

            double value = values[parameter.Slot];
            double low = (1 - Spread) * value;
            double high = (1 + Spread) * value;
            if (transmitting.Contains(parameter) && value is > 0 and < 1 && parameter.Allows(high))
            {
                uncertain.Add(FormattableString.Invariant($"  {name}: uniform({low:G3}, {high:G3})"));
            }
        }

        return $"""
            name: {file.Name}
            model: {file.Name}
            parameters:
            {string.Join('\n', uncertain.Take(2))}
            time:
              days: 365
            members: 1000
            outputs: [{Names.WithoutLabels(file.Outputs[0].Name)}, {Names.WithoutLabels(file.Compartments[0].Name)}]

            """;
    }
}
