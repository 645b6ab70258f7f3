using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>A model's flows, written out as differential equations.</summary>
internal static class ModelEquations
{
    /// <summary>One equation for each compartment, then the names that they use.</summary>
    public static IEnumerable<(string Left, string Right)> Of(ModelFile model) =>
        [
            .. model.Compartments.Select(compartment => ($"d{compartment.Name}/dt", Change(model, compartment.Name))),
            .. model.Lets.Select(let => (let.Name, let.Formula.Text)),
            .. model.Functions.Select(function => (function.Key.Text, function.Body.Text)),
            .. model.Populations.Select(population =>
                (population.Name, string.Join(" + ", population.Compartments.Select(name => name.Text)))
            ),
        ];

    private static string Change(ModelFile model, string compartment)
    {
        IEnumerable<FlowEntry> inflows = model.Flows.Where(flow => flow.To?.Text == compartment);
        IEnumerable<FlowEntry> outflows = model.Flows.Where(flow => flow.From?.Text == compartment);
        string gains = string.Join(" + ", inflows.Select(Term));
        string losses = string.Concat(outflows.Select(flow => $" - {Term(flow)}"));
        string change = (gains + losses).Trim();
        return change.Length > 0 ? change : "0";
    }

    private static string Term(FlowEntry flow) =>
        flow.Rate.Syntax is OperatorSyntax { Operator: not (Operator.Multiply or Operator.Divide or Operator.Power) }
            ? $"({flow.Rate.Text})"
            : flow.Rate.Text;
}
