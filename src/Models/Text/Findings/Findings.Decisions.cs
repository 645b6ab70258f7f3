using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of costs, and of the search for a plan.
internal static partial class Findings
{
    public static Finding MisplacedCost() =>
        Error("cost() is a member's total, so it takes no arguments and stands only in a measure, as in 'spent: cost()'");

    public static Finding FlowTotalInCost() =>
        Error("a cost comes from the state when a spell starts, so it cannot count flows; price those in a measure");

    public static Finding DecisionLacks(string key) =>
        Error($"{Quote(key)} is missing or empty; a decision needs 'choices', 'interventions' that use them, and 'minimise'");

    public static Finding ChoiceLacksValues(string name) =>
        Error($"give the choice {Quote(name)} both 'min' and 'max', or a list such as [0, 30, 60], or range(0, 90, 15)");

    public static Finding ListedValueNotANumber(string text) =>
        Error(
            $"{Quote(text)} is not a number; a list takes numbers, range(first, last, step), or dates once 'time.start' is set"
        );

    public static Finding ChoiceIsEmpty(string name, double min, double max) =>
        Error($"the choice {Quote(name)} runs from {Number(min)} to {Number(max)}, so it has no value; raise 'max'");

    public static Finding ChoiceBoundVaries(string name) =>
        Error($"the range of the choice {Quote(name)} must be the same in every member and plan, and at all times; use numbers");

    public static Finding ChoiceNameTaken(string name, string kind) =>
        Error($"there is already a {kind} named {Quote(name)}; rename the choice, and let an intervention apply it");

    public static Finding ChoiceOutsideDecision(string name) =>
        Error($"{Quote(name)} is a choice, which only plans have, so it can stand only under 'decide'; move this there");

    public static Finding ChoiceUnused(string name) =>
        Error($"nothing uses the choice {Quote(name)}; put it in a size, time or cost of an intervention, or remove it");

    public static Finding TooManyChoices(double cells) =>
        Error($"the choices have {Count(cells)} cells, and the most is {Limits.Choices}; choose for groups of cells together");

    public static Finding TooManyStatistics() =>
        Error($"there are over {Limits.Goals} means and quantiles; take the mean of a sum, and not the sum of means");

    public static Finding TooManyBudgets(int budgets, int tries) =>
        Error(
            $"{Count(budgets, "budget")} with {Count(tries)} tries each are too many; "
                + $"use at most {Limits.Budgets} budgets, and {Count(Limits.Tries)} tries in all"
        );

    public static Finding TooManyMembersToDecide() =>
        Error(
            $"a decision takes at most {Count(Limits.PlanMembers)} members, and {Count(Limits.TrajectoryValues)} members × "
                + "means and quantiles; use fewer members"
        );

    public static Finding OutsideStatistic(string name) =>
        Error($"{Quote(name)} differs between members; write mean({Plain(name)}), or quantile({Plain(name)}, 0.9)");

    public static Finding StatisticOfStatistic() => Error("a mean or a quantile cannot stand inside another; remove one");

    public static Finding UnknownMeasure(string name, IEnumerable<string> known) =>
        Error($"there is no measure {Quote(name)}; {Suggest(name, known)}");

    public static Finding BadLevel() => Error("a quantile's level is a number from 0 to 1, such as 0.9 for 90 %");

    public static Finding BadLimit() => Error("a limit has <= or >= and then a number, as in mean(worst > 150) <= 0.1");

    public static Finding CannotLearn(bool hasLimits) =>
        Error(
            hasLimits
                ? "'learn' cannot go with 'subject_to'; remove one, or add a penalty for the limit to what is minimised"
                : "'learn' needs 'minimise' to be a single mean, such as mean(ill + 0.01 * cost())"
        );

    public static Finding BudgetWithoutCost() =>
        Warning("no intervention has a 'cost', so every plan is free; give each its cost");

    public static Finding ArmNamedLikePlan(string name) => Error($"{Quote(name)} is the name of a plan's arm; rename this one");

    public static Finding PlanBeforeLastCount(string intervention, DateOnly lastCounted, bool isFiltered)
    {
        string text = $"in some plans {Quote(intervention)} acts before the counts end, on {Dates.Format(lastCounted)}, which "
            + "would change the past; start it from 'today', or from a choice with 'min: today'";
        return isFiltered ? Error(text) : Warning(text);
    }

    public static Finding NoPlanAllowed(string arm, string broken, string nearest) =>
        Warning($"{arm}: no plan that was tried keeps to {broken}. The nearest has {nearest}");

    public static Finding EveryPlanRuledOut(string arm) =>
        Warning(
            $"{arm}: every plan that was tried fails some member, or leaves a measure undefined in one; "
                + "run one of them under 'what_if' to see why"
        );

    public static Finding LearnsDayZeroOnly(string quantity) =>
        Warning(
            $"{quantity} varies in time and has several distributions, so its value of learning is only that of its value on "
                + "day 0; give each distribution its own name under 'define'"
        );

    public static Finding PlansRuledOut(int ruledOut, int tried) =>
        Note(
            $"{Count(ruledOut)} of {Count(tried, "plan")} were ruled out, since they fail a member or leave a measure undefined"
        );

    public static Finding PlanBreaksLimit(string arm, string broken) =>
        Warning(
            $"{arm}: on the scenario's own members the plan breaks {broken}, though it did not on the search's; "
                + "tighten that a little, or use more members"
        );
}
