using System.Text.Json.Nodes;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>The part of <see cref="ScenarioKeys"/> that lies under <c>decide</c>.</summary>
internal static class DecisionKeys
{
    public static readonly ExpressionKey Min = new("min", "The least value") { IsRequired = true };
    public static readonly ExpressionKey Max = new("max", "The greatest value") { IsRequired = true };
    public static readonly SectionKey Bounds = new("choice", "Any value between two", Min, Max);

    public static readonly MapKey Choices = new(
        "choices", "For each choice: min and max, a list, or range(first, last, step)", Limits.Choices, new ChoiceValues()
    )
    {
        IsRequired = true,
    };

    public static readonly ExpressionKey Minimise = new("minimise", "What the best plan makes least, such as mean(ill)")
    {
        IsRequired = true,
    };

    public static readonly MapKey SubjectTo = new("subject_to", "Limits by name, such as mean(worst > 150) <= 0.1", Limits.Goals);
    public static readonly ListKey Budgets = new("budgets", "Limits on the mean cost, each of which gets its best plan");
    public static readonly WholeKey Members = new("members", "How many members compare the plans", 1, Limits.PlanMembers);
    public static readonly WholeKey Tries = new("tries", "The most plans tried for each budget", 1, Limits.Tries, Default: 2_000);
    public static readonly FlagKey Learn = new("learn", "Whether to work out which uncertainty is most worth resolving");

    public static readonly SectionKey All = new(
        "decide",
        "Searches for the best plan",
        Choices,
        InterventionKeys.All with { IsRequired = true },
        Minimise,
        SubjectTo,
        Budgets,
        Members,
        Tries,
        Learn
    );

    private sealed record ChoiceValues() : Key("choice", "")
    {
        public override JsonObject Schema() => new() { ["anyOf"] = new JsonArray(Bounds.Schema(), Budgets.Schema()) };
    }
}
