using ZikaCluster.Reports.Charts;
using static ZikaCluster.Reports.Figures;

namespace ZikaCluster.Reports.Pages;

/// <summary>What follows a search's answer: what each budget buys, what else would do, and what is worth finding out.</summary>
internal static class PlanSections
{
    private const int MostOthers = 12;
    private const int MostQuantities = 5;

    public static IEnumerable<Section> Of(RunResults results)
    {
        if (results.Plans is not { } plans)
        {
            return [];
        }

        Section?[] sections = [Best(results, plans), Others(results, plans), Learning(results)];
        return sections.OfType<Section>();
    }

    private static Section Best(RunResults results, PlanRows plans)
    {
        DecisionQuestion question = results.Overview.Decision;
        string[] headings = ["arm", "plan", "cost", question.Minimise, .. question.Limits.Select(limit => limit.Expression)];
        string method = $"{Count(plans.Tried, "plan")} were tried"
            + (
                plans.Members > 1 ? $", each on the same {Count(plans.Members)} members. These figures are from fresh ones." : "."
            );
        Figure[] frontier = plans.Frontier.Count > 1 ? [PlanCharts.Frontier(results, plans)] : [];
        return new Section("Plans", [method], [new Table(headings, [.. plans.Rows.Select(RowOf)])], () => frontier);

        string[] RowOf(PlanRow row) =>
            row.Searched is { } plan
                ? [row.Arm, PlanWording.Choices(results, plan), Rounded(row.Cost), PlanWording.Value(row), .. Limits(row)]
                : [row.Arm, NoPlan(row), .. headings[2..].Select(_ => "")];

        string NoPlan(PlanRow row) =>
            row.Others is [var nearest]
                ? $"none is allowed; the nearest is {PlanWording.Choices(results, nearest)}"
                : "none runs";

        static IEnumerable<string> Limits(PlanRow row) => row.Limits.Select(limit => Rounded(limit));
    }

    private static Section? Others(RunResults results, PlanRows plans)
    {
        PlanRow[] won = [.. plans.Rows.Where(row => row.Searched is not null)];
        string[][] rows =
        [
            .. from row in won
            from other in row.Others.Take(Math.Max(1, MostOthers / won.Length))
            select new[
                
            ] { row.Arm, PlanWording.Choices(results, other), Rounded(other.Cost), Rounded(other.Value - row.Searched.Value, 2) },
        ];
        string note = $"These differ from the best, and come within 2 % of its {results.Overview.Decision.Minimise}.";
        return rows.Length == 0
            ? null
            : new Section("Nearly as good", [note], [new Table(["for", "plan", "cost", "worse by"], rows)]);
    }

    private static Section? Learning(RunResults results)
    {
        if (results.Learning.LastOrDefault() is not { } all)
        {
            return null;
        }

        LearningRow[] ranked =
            [.. results.Learning.Where(row => row.Arm == all.Arm).SkipLast(1).OrderByDescending(row => row.Value)];
        string goal = results.Overview.Decision.Minimise;
        string answer = ranked is [{ Low: > 0 } first, ..]
            ? $"{first.Parameter} is the most worth finding out: a plan chosen with it known would lower {goal} by {Rounded(first.Value, 3)}."
            : "No one quantity would clearly change the plan, so there is little reason to wait for one.";
        IEnumerable<string[]> rows = ranked.Take(MostQuantities).Append(all)
            .Select(row => new[] { row.Parameter, PlanWording.WithInterval(row.Value, row.Low, row.High) });
        return new Section(
            $"What is worth learning, for {all.Arm}", [answer], [new Table(["if known", $"fall in {goal}"], [.. rows])]
        );
    }
}
