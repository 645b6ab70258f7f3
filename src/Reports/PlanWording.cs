using System.Text.RegularExpressions;
using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports;

/// <summary>A search's answer, in words that the summary and the report share.</summary>
internal static partial class PlanWording
{
    private const int MostBudgets = 5;
    private const int MostSpells = 4;

    /// <summary>One sentence for each budget. Of many, the largest stands for the table.</summary>
    public static IEnumerable<string> Answers(RunResults results)
    {
        PlanRow[] rows = [.. results.Plans?.Rows ?? []];
        foreach (PlanRow row in rows.Length > MostBudgets ? rows[^1..] : rows)
        {
            string subject =
                double.IsNaN(row.Budget) ? "The best plan" : $"With a budget of {Rounded(row.Budget)}, the best plan";
            if (row.Searched is not { } plan)
            {
                yield return $"{subject} does not exist: none that was tried keeps to every limit.";
                continue;
            }

            string cost = row.Cost == 0 ? "" : $"costs {Rounded(row.Cost)}{(results.IsEnsemble ? " on average" : "")}, and ";
            string outcome = $"{results.Overview.Decision.Minimise} = {Value(row)}";
            yield return $"{subject} is {Choices(results, plan)}{Timing(results, row)}. It {cost}gives {outcome}.";
        }
    }

    /// <summary>The first measure that the goal names, on which a plan's effect says most.</summary>
    public static string? MeasureMinimised(RunResults results) =>
        Word().Matches(results.Overview.Decision?.Minimise ?? "").Select(word => word.Value).Intersect(results.MeasureNames)
            .FirstOrDefault();

    public static string Value(PlanRow row) => WithInterval(row.Value, row.Low, row.High);

    public static string WithInterval(double value, double low, double high) =>
        Rounded(low) == Rounded(high) ? Rounded(value) : $"{Rounded(value)} (95 %: {Rounded(low)} to {Rounded(high)})";

    /// <summary>A shaped choice lists only its cells that are not 0.</summary>
    public static string Choices(RunResults results, TriedPlan plan)
    {
        var cells = results.Overview.Decision.Choices.Zip(plan.Choices, (name, value) => (Name: name, Value: value));
        List<string> parts = [];
        foreach (var choice in cells.GroupBy(cell => CellFamily.NameOf(cell.Name)))
        {
            if (choice.First().Name == choice.Key)
            {
                parts.Add($"{choice.Key} = {Rounded(choice.First().Value)}");
                continue;
            }

            IEnumerable<string> sizes =
                from cell in choice
                where cell.Value != 0
                group cell.Name[(choice.Key.Length + 1)..^1] by Rounded(cell.Value) into alike
                select $"{alike.Key} in {InWords([.. alike])}";
            string[] rest = choice.Any(cell => cell.Value == 0) ? [sizes.Any() ? "0 elsewhere" : "0 everywhere"] : [];
            parts.Add($"{choice.Key} = {string.Join(", ", sizes.Concat(rest))}");
        }

        return string.Join("; ", parts);
    }

    private static string InWords(string[] parts) =>
        parts.Length < 2 ? string.Concat(parts) : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";

    // The baseline's own spells are no part of the plan.
    private static string Timing(RunResults results, PlanRow row)
    {
        ArmDetails.Types.Spell[] spells =
            [.. results.DetailsOf(row.Arm).Spells.Except(results.DetailsOf(results.Baseline).Spells)];
        string[] parts =
        [
            .. from spell in spells
            where spell.End > spell.Start && spell.Start > 0
            select $"{spell.Intervention} from {results.DayInWords(spell.Start)} for {Rounded(spell.End - spell.Start, 3)} days",
        ];
        return parts.Length is 0 or > MostSpells ? "" : $": {InWords(parts)}";
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
