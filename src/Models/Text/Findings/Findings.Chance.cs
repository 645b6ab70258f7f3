using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of members that chance decides.
internal static partial class Findings
{
    public static Finding StepWithExact() => Error("'exact' takes every event at its own time, so it has no step; remove 'step'");

    public static Finding SensitivityWithChance() =>
        Error(
            "sensitivity cannot tell a parameter's part from chance's, so it cannot go with 'stochastic'; remove one. "
                + "With 'repeats', chance.csv gives the share that chance decides"
        );

    public static Finding MembersNotInGroups(int members, int repeats) =>
        Error(
            $"{Count(members, "member")} cannot be divided into groups of {Count(repeats)} repeats; "
                + $"use a multiple of that, such as {Count(((members / repeats) + 1L) * repeats)}"
        );

    public static Finding CountedJoinsContinuous(string what, string from, string to) =>
        Error($"{what} joins {from} to {to}, but one is counted and the other continuous; mark both 'continuous', or neither");

    public static Finding SharesAreCounted(string population, double total) =>
        Warning(
            $"{population} starts with a total of {Number(total)}, and chance counts whole numbers; "
                + "if these are shares, mark their compartments 'continuous: true', or else give their numbers"
        );

    public static Finding InfectedAreContinuous(string[] compartments, bool areAll) =>
        areAll
            ? Warning("every compartment is continuous, so chance decides nothing; use a model that counts heads")
            : Note(
                $"{string.Join(", ", compartments.Take(3))}{(compartments.Length > 3 ? " and others" : "")} carry infection "
                    + "with no chance, since they are continuous, so outbreaks die out less often than they would; "
                    + "the built-in model outbreak-counted counts its mosquitoes"
            );

    public static Finding TooManyCellsForExact() =>
        Error(
            $"where rates vary between events, 'exact' takes at most {Count(Limits.Compartments)} compartment cells; "
                + "use 'method: hybrid'"
        );

    public static Finding StepMissesDays(double step) =>
        Error(
            $"this tests the past day's incidence, which steps of {Wording.Number(step)} days cannot tell; "
                + "use a 'step' of 1, or one that divides a day, such as 0.25"
        );

    public static Finding TooManyChanceSteps(double steps) =>
        Error(
            $"a member would take {Count(steps)} steps, and the most is {Count(Limits.Steps)}; lengthen 'step', or run fewer days"
        );

    public static Finding TooManyEvents(bool isHybrid) =>
        Error(
            $"it passed {Count(Limits.Events)} events; "
                + $"use 'method: {(isHybrid ? "steps" : "hybrid")}', which takes them in batches"
        );

    public static Finding RatesTooFastForSteps(int most) =>
        Error(
            $"its rates are so fast that it needed over {Count(most)} extra steps (max_steps); "
                + "look for a rate that is far too large, or raise max_steps"
        );

    public static Finding TooManyToCount(string compartment) =>
        Error($"{compartment} grew past what can be counted one by one; look for growth without limit, or mark it 'continuous'");
}
