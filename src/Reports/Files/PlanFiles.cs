namespace ZikaCluster.Reports.Files;

/// <summary>The rows of plans.csv and learning.csv.</summary>
internal static class PlanFiles
{
    public static string[] LearningColumns => ["arm", "parameter", "value", "low", "high"];

    public static string[] PlanColumns(Overview overview) =>
    [
        "arm", "budget", "cost", "value", "low", "high", "searched",
        .. overview.Decision.Choices.Select(choice => $"choice.{choice}"),
        .. overview.Decision.Limits.Select(limit => $"subject_to.{limit.Name}"),
    ];

    public static void WritePlans(CsvTable table, Overview overview, ResultPart part)
    {
        int columns = 1 + overview.Decision.Choices.Count + overview.Decision.Limits.Count;
        double[] none = [.. Enumerable.Repeat(double.NaN, columns)];
        foreach (PlanRow row in part.Plans.Rows)
        {
            table.Text(row.Arm).Numbers([row.Budget, row.Cost, row.Value, row.Low, row.High]);
            double[] searched = row.Searched is { } plan ? [plan.Value, .. plan.Choices, .. row.Limits] : none;
            table.Numbers(searched).End();
        }
    }

    public static void WriteLearning(CsvTable table, ResultPart part)
    {
        foreach (LearningRow row in part.Learning.Rows)
        {
            table.Texts(row.Arm, row.Parameter).Numbers([row.Value, row.Low, row.High]).End();
        }
    }
}
