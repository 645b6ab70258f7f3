namespace ZikaCluster.Engine.Decisions;

/// <summary>A plan as the search's members saw it. Its values are in the order of <see cref="DecisionResult.Choices"/>.</summary>
internal sealed record SearchedPlan(double[] Values, double Cost, double Value);

internal sealed record LearningValue(string Quantity, double Value, double Margin);

/// <summary>
/// One budget's answer. If a plan is allowed, <c>Winner</c> is it, the figures are a <see cref="PlanTrial"/>'s on the scenario's
/// members, and the others are nearly as good. If none is, the others hold the nearest.
/// </summary>
internal sealed record BudgetResult(string Arm, double Budget, SearchedPlan? Winner, SearchedPlan[] Others)
{
    public double[] Figures { get; init; } = [];

    public double Margin { get; init; } = double.NaN;

    public LearningValue[] Learning { get; init; } = [];
}

/// <summary>
/// What a decision stores. The frontier holds the plans that keep to the limits, and that no cheaper one beats.
/// </summary>
internal sealed record DecisionResult(
    string[] Choices,
    BudgetResult[] Budgets,
    SearchedPlan[] Frontier,
    int Tried,
    int Members,
    Finding[] Findings
)
{
    public ChosenPlan[] Winners() =>
    [
        .. from budget in Budgets
        where budget.Winner is not null
        select new ChosenPlan(budget.Arm, Choices.Zip(budget.Winner!.Values).ToDictionary()),
    ];
}
