using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Grains.Jobs;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns a stored decision into the API's rows, with the choices in the author's order.</summary>
internal static class DecisionParts
{
    private const int LearningRowsPerMessage = 2_000;

    public static DecisionQuestion Describe(DecisionNote note) =>
        new()
        {
            Choices = { note.Choices },
            Minimise = note.Minimise,
            Limits = { note.Limits.Select(Messages.Of) },
        };

    public static IEnumerable<ResultPart> Of(DecisionNote note, DecisionResult result)
    {
        int[] order = Array.ConvertAll(note.Choices, choice => Array.IndexOf(result.Choices, choice));
        var plans = new PlanRows
        {
            Rows = { result.Budgets.Select(RowOf) },
            Frontier = { result.Frontier.Select(Searched) },
            Tried = result.Tried,
            Members = result.Members,
        };
        IEnumerable<LearningRow[]> learning = result.Budgets.SelectMany(LearningOf).Chunk(LearningRowsPerMessage);
        return learning.Select(rows => new ResultPart { Learning = new() { Rows = { rows } } })
            .Prepend(new() { Plans = plans });

        TriedPlan Searched(SearchedPlan plan)
        {
            IEnumerable<double> choices = order.Select(choice => plan.Values[choice]);
            return new() { Choices = { choices }, Cost = plan.Cost, Value = plan.Value };
        }

        PlanRow RowOf(BudgetResult budget)
        {
            double[] figures = budget.Winner is null ? [double.NaN, double.NaN] : budget.Figures;
            return new PlanRow
            {
                Arm = budget.Arm,
                Budget = double.IsFinite(budget.Budget) ? budget.Budget : double.NaN,
                Cost = figures[PlanTrial.CostFigure],
                Value = figures[PlanTrial.ValueFigure],
                Low = figures[PlanTrial.ValueFigure] - budget.Margin,
                High = figures[PlanTrial.ValueFigure] + budget.Margin,
                Limits = { figures[PlanTrial.FirstLimit..] },
                Searched = budget.Winner is null ? null : Searched(budget.Winner),
                Others = { budget.Others.Select(Searched) },
            };
        }
    }

    // Knowledge can be ignored, so it is never worth less than nothing.
    private static IEnumerable<LearningRow> LearningOf(BudgetResult budget) =>
        budget.Learning.Select(one => new LearningRow
        {
            Arm = budget.Arm,
            Parameter = one.Quantity,
            Value = Math.Max(0, one.Value),
            Low = Math.Max(0, one.Value - one.Margin),
            High = Math.Max(0, one.Value + one.Margin),
        });
}
