using System.Text.RegularExpressions;
using static ZikaCluster.Reports.Formatting;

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
            string budget = Rounded(row.Budget);
            string subject = double.IsNaN(row.Budget) ? Say("The best plan") : Say("With a budget of {0}, the best plan", budget);
            if (row.Searched is not { } plan)
            {
                yield return Say("{0} does not exist: none that was tried keeps to every limit.", subject);
                continue;
            }

            if (DoesNothing(results, row))
            {
                yield return Say("{0} is to do nothing.", subject);
                continue;
            }

            string choices = Choices(results, plan);
            string what = Timing(results, row) is { Length: > 0 } timing ? $"{timing} ({choices})" : choices;
            string cost = row.Cost == 0 ? "" : $" {Say("It should cost {0}.", Rounded(row.Cost))}";
            string outcome = Say("{0} is then about {1}.", Goal(results), Rounded(row.Value, 3));
            yield return $"{Say("{0} is {1}.", subject, what)}{cost} {outcome}";
        }
    }

    public static bool DoesNothing(RunResults results, PlanRow row)
    {
        Effect[] effects = [.. Effect.All(results).Where(effect => effect.Arm == row.Arm)];
        return row.Cost == 0 && effects.Length > 0 && effects.All(effect => effect.IsNil);
    }

    /// <summary>The first measure that the goal names, on which a plan's effect says most.</summary>
    public static string? MeasureMinimised(RunResults results) =>
        NamePattern()
            .Matches(results.Overview.Decision?.Minimise ?? "")
            .Select(name => name.Value)
            .FirstOrDefault(results.MeasureNames.Contains);

    /// <summary>The usual goal, a measure's mean, is put in words.</summary>
    public static string Goal(RunResults results) =>
        MeasureMinimised(results) is { } measure && results.Overview.Decision.Minimise == $"mean({measure})"
            ? Say("The mean of {0}", Term(measure))
            : results.Overview.Decision.Minimise;

    public static string Value(PlanRow row) => WithInterval(row.Value, row.Low, row.High);

    public static string WithInterval(double value, double low, double high) =>
        Rounded(low) == Rounded(high)
            ? Rounded(value)
            : $"{Rounded(value)} (95 %: {Between(Rounded(low), Rounded(high))})";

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
                select Say("{0} in {1}", alike.Key, Listed([.. alike]));
            string[] rest = choice.Any(cell => cell.Value == 0)
                ? [sizes.Any() ? Say("0 elsewhere") : Say("0 everywhere")]
                : [];
            parts.Add($"{choice.Key} = {string.Join(", ", sizes.Concat(rest))}");
        }

        return string.Join("; ", parts);
    }

    // The baseline's own spells are no part of the plan.
    private static string Timing(RunResults results, PlanRow row)
    {
        ArmDetails.Types.Spell[] spells =
            [.. results.DetailsOf(row.Arm).Spells.Except(results.DetailsOf(results.Baseline).Spells)];
        string[] parts =
        [
            .. from spell in spells
            where spell.End > spell.Start && spell.Start > 0
            let days = Rounded(spell.End - spell.Start, 3)
            select Say("{0} from {1} for {2} days", Term(spell.Intervention), results.DayInWords(spell.Start), days),
        ];
        return parts.Length is 0 or > MostSpells ? "" : Listed(parts);
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex NamePattern();
}
