using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>A model's flows, written out as differential equations.</summary>
internal static class ModelEquations
{
    /// <summary>One equation for each compartment, then the names that they use.</summary>
    public static IEnumerable<(string Left, string Right)> Of(ModelFile model) =>
        [
            .. model.Compartments
                .DistinctBy(compartment => Names.WithoutLabels(compartment.Name))
                .Select(compartment => ($"d{compartment.Name}/dt", Change(model, compartment.Name))),
            .. model.Lets.Select(let => (let.Name, let.Formula.Text)),
            .. model.Functions.Select(function => (function.Key.Text, function.Body.Text)),
            .. model.Populations.Select(population =>
                (population.Name, string.Join(" + ", population.Compartments.Select(name => name.Text)))
            ),
        ];

    private static string Change(ModelFile model, string compartment)
    {
        string gains = string.Join(" + ", Terms(flow => flow.To, "in"));
        string losses = string.Concat(Terms(flow => flow.From, "out").Select(term => $" - {term}"));
        string change = (gains + losses).Trim();
        return change.Length > 0 ? change : "0";

        // A flow between cells stands for several terms.
        IEnumerable<string> Terms(Func<FlowEntry, ScalarNode?> endOf, string way) =>
            from flow in model.Flows
            where endOf(flow) is { } end && Names.WithoutLabels(end.Text) == Names.WithoutLabels(compartment)
            let isByCell = endOf(flow)!.Text + flow.Name[Names.WithoutLabels(flow.Name).Length..] == compartment
            select isByCell || model.Strata.Count == 0 ? Term(flow) : $"({Names.WithoutLabels(flow.Name)} {way})";
    }

    private static string Term(FlowEntry flow) =>
        flow.Rate.Syntax is OperatorSyntax { Operator: not (Operator.Multiply or Operator.Divide or Operator.Power) }
            ? $"({flow.Rate.Text})"
            : flow.Rate.Text;
}
