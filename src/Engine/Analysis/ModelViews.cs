namespace ZikaCluster.Engine.Analysis;

/// <summary>What the analysis often asks of a model. A compartment's index is its place in the state.</summary>
internal static class ModelViews
{
    public static Symbol[] CompartmentsAt(this Model model, int[] indices) =>
        Array.ConvertAll(indices, i => model.Compartments[i]);

    /// <summary>The symbols that the rates need, each after its inputs.</summary>
    public static Symbol[] BehindRates(this Model model) => model.Needs(model.Flows.Rates());

    public static Expr[] Rates(this IEnumerable<Flow> flows) => [.. flows.Select(flow => flow.Rate)];

    public static IEnumerable<Flow> InfectionFlows(this Model model) => model.Flows.Where(model.Infection.Holds);

    public static bool TouchesInfected(this Model model, Flow flow) =>
        model.Infection.Holds(flow.From) || model.Infection.Holds(flow.To);

    public static Model WithFlows(this Model model, IEnumerable<Flow> flows) =>
        new(model.Symbols, model.Order, [.. flows], model.Measures)
        {
            Interventions = model.Interventions,
            Series = model.Series,
        };
}
