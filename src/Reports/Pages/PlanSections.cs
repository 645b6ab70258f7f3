using ZikaCluster.Reports.Charts;
using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports.Pages;

/// <summary>What follows a search's answer: what each budget buys, what else would do, and what is worth finding out.</summary>
internal static class PlanSections
{
    private const int MostOthers = 12;
    private const int MostQuantities = 5;

    public static IEnumerable<Section> Of(RunResults results)
    {
        Section?[] sections = results.Plans is { } plans
            ? [Best(results, plans), Others(results, plans), Learning(results)]
            : [];
        return sections.OfType<Section>();
    }

    private static Section Best(RunResults results, PlanRows plans)
    {
        DecisionQuestion question = results.Overview.Decision;
        IEnumerable<string> limits = question.Limits.Select(limit => limit.Expression);
        string[] headings = [Say("arm"), Say("plan"), Say("cost"), question.Minimise, .. limits];
        string tried = Count(plans.Tried);
        string method = plans.Members > 1
            ? Say(
                "Plans tried: {0}, each on the same {1} members. These figures are from fresh ones.", tried, Count(plans.Members)
            )
            : Say("Plans tried: {0}.", tried);
        Figure[] frontier = plans.Frontier.Count > 1 ? [PlanCharts.Frontier(results, plans)] : [];
        string caution = $" {Say("Their limits are those of the estimate, not of what may happen.")}";
        string limitsMean = results.IsEnsemble ? caution : "";
        var table = new Table(headings, [.. plans.Rows.Select(RowOf)]);
        return new Section(Say("Plans"), [method + limitsMean], [table], () => frontier);

        string[] RowOf(PlanRow row) =>
            row.Searched is { } plan
                ? [Term(row.Arm), PlanWording.Choices(results, plan), Rounded(row.Cost), PlanWording.Value(row), .. Limits(row)]
                : [Term(row.Arm), NoPlan(row), .. headings[2..].Select(_ => "")];

        string NoPlan(PlanRow row) =>
            row.Others is [var nearest]
                ? Say("none is allowed; the nearest is {0}", PlanWording.Choices(results, nearest))
                : Say("none runs");

        static IEnumerable<string> Limits(PlanRow row) => row.Limits.Select(limit => Rounded(limit));
    }

    private static Section? Others(RunResults results, PlanRows plans)
    {
        PlanRow[] won = [.. plans.Rows.Where(row => row.Searched is not null)];
        string[][] rows =
        [
            .. from row in won
            from other in row.Others.Take(Math.Max(1, MostOthers / won.Length))
            where other.Cost > 0 || !PlanWording.DoesNothing(results, row)
            let loss = Rounded(other.Value - row.Searched.Value, 2)
            select new[] { Term(row.Arm), PlanWording.Choices(results, other), Rounded(other.Cost), loss },
        ];
        string note = Say("These differ from the best, and come within 2 % of its {0}.", results.Overview.Decision.Minimise);
        var table = new Table([Say("arm"), Say("plan"), Say("cost"), Say("worse by")], rows);
        return rows.Length == 0 ? null : new Section(Say("Nearly as good"), [note], [table]);
    }

    private static Section? Learning(RunResults results)
    {
        if (results.Learning.LastOrDefault() is not { } all)
        {
            return null;
        }

        IEnumerable<LearningRow> quantities = results.Learning.Where(row => row.Arm == all.Arm)
            .SkipLast(1);
        LearningRow[] ranked = [.. quantities.OrderByDescending(row => row.Value).Take(MostQuantities)];
        string goal = results.Overview.Decision.Minimise;
        string answer = ranked is [{ Low: > 0 } first, ..]
            ? Say(
                "{0} is the most worth finding out: a plan chosen with it known would lower {1} by {2}.",
                first.Parameter,
                goal,
                Rounded(first.Value, 3)
            )
            : Say("No one quantity would clearly change the plan, so there is little reason to wait for one.");
        string[] headings = [Say("if known"), Say("fall in {0}", goal)];
        var table = new Table(headings, [.. ranked.Append(all).Select(RowOf)]);
        return new Section(Say("What is worth learning, for {0}", Term(all.Arm)), [answer], [table]);

        static string[] RowOf(LearningRow row) => [Term(row.Parameter), PlanWording.WithInterval(row.Value, row.Low, row.High)];
    }
}
