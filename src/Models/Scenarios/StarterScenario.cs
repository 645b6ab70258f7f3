using System.Globalization;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Models.Scenarios;

/// <summary>A first scenario for a built-in model, with enough uncertainty in its transmission to give bands.</summary>
internal static class StarterScenario
{
    private const double Spread = 0.2;

    public static string For(ModelFile file)
    {
        Model model = ScenarioResolver
            .Resolve(new SourceFile("", $"model: {file.Name}"), _ => null, new Adjustments(), new ProblemList())!
            .Baseline.Model;
        double[] values = model.Medians();
        Symbol[] transmitting = model.Needs(model.Flows.Where(flow => flow.IsInfection).Select(flow => flow.Rate));
        IEnumerable<Symbol> uncertain = file
            .Parameters.Select(entry => model.Find(entry.Name)!)
            .Where(symbol =>
                transmitting.Contains(symbol)
                && values[symbol.Slot] is > 0 and < 1
                && symbol.Allows((1 + Spread) * values[symbol.Slot])
            )
            .Take(2);
        return $"""
            name: {file.Name}
            model: {file.Name}
            parameters:
            {string.Join(
                '\n',
                uncertain.Select(symbol =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"  {symbol.Name}: uniform({(1 - Spread) * values[symbol.Slot]:G3}, {(1 + Spread) * values[symbol.Slot]:G3})"
                    )
                )
            )}
            time:
              days: 365
            members: 1000
            outputs: [{file.Outputs[0].Name}, {file.Compartments[0].Name}]

            """;
    }
}
