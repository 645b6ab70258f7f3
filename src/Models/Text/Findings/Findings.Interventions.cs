using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of interventions and arms, as they are written.
internal static partial class Findings
{
    public static Finding InterventionDoesNothing(string name) =>
        Error($"{Quote(name)} does nothing; give it 'set', 'multiply', 'add' or 'move'");

    public static Finding AtWithFrom() => Error("'at' and 'from' mean the same; keep one");

    public static Finding AtWithoutMove() => Error("'at' is the time of a move; write 'from', and 'for' if the change ends");

    public static Finding EveryWithWhen() => Error("'when' is tested every day, so it takes no 'every'; remove it");

    public static Finding EveryWithoutFor() => Error("'every' repeats a spell; add 'for' to say how long each lasts");

    public static Finding DelayWithoutWhen() =>
        Error("'delay' counts from the day on which 'when' holds; add a 'when', or put the delay into 'from'");

    public static Finding NothingToEnd() =>
        Error(
            "a timed move takes no time, so 'ends_when' has no spell to end; write 'when' and 'for' to repeat it while a "
                + "test holds"
        );

    public static Finding DateForLength(string key) =>
        Error($"'{key}' is a number of days, not a date; write a number{(key == "delay" ? "" : ", or use 'until'")}");

    public static Finding SettingVaries(string name) =>
        Error($"{Quote(name)} is one number, so it cannot depend on t or on what drifts; use 'every' to repeat");

    public static Finding MoveNeedsOneSize() => Error("a move takes either a 'fraction' or a 'count'; give one of them");

    public static Finding MoveGoesNowhere() =>
        Error("a move needs 'from', 'to' or both, and they must differ; name the compartments");

    public static Finding FractionOfImport() =>
        Error("an import has nothing to take a fraction of; give a 'count', or add 'from'");

    public static Finding ChangeCarried(string parameter, IEnumerable<string> others) =>
        Note(
            $"no rate uses {Quote(parameter)} itself, so the change carries through to {List(others)}; write 'carry: true' to "
                + "say so"
        );

    public static Finding ChangeReachesNothing(string intervention, string parameter) =>
        Warning(
            $"{Quote(intervention)} changes {Quote(parameter)}, which reaches no rate or output, so the change has no effect; "
                + "change a parameter that a rate uses, or set this one under 'parameters'"
        );

    public static Finding ValueReachesNothing(string parameter) =>
        Warning(
            $"nothing in this arm uses {Quote(parameter)}, so its value has no effect; an intervention that uses it must be in "
                + "this arm, or under 'interventions' for every arm"
        );

    public static Finding BadArmName(string name) =>
        Error($"{Quote(name)} is taken, or cannot name an arm; choose another name or value");

    public static Finding TooManyArms(double arms) =>
        Error($"this makes {Count(arms)} arms, over the limit of {Count(Limits.Arms)}; use fewer values");

    public static Finding RangeTooLong(double values) =>
        Error($"this range has {Count(values)} values, over the limit of {Count(Limits.Arms)}; use a longer step");

    public static Finding EmptySweep() => Error("the list is empty; give values such as [0, 0.1], or range(0, 1, 0.25)");

    public static Finding BadRange() =>
        Error("range takes three numbers, with a step that leads from the first to the second, as in range(0, 1, 0.25)");

    public static Finding ArmRewritesPast(IReadOnlyList<string> arms, DateOnly lastCount)
    {
        string names = List(arms.Select(Quote));
        string subject = arms.Count > 1 ? $"the arms {names} act" : $"the arm {names} acts";
        return Warning(
            $"{subject} before the last fitted count ({Dates.Format(lastCount)}), which rewrites the past: the effect includes "
                + "cases that have already happened. To ask what acting now would do, use an intervention with "
                + $"'from: {Dates.Format(lastCount.AddDays(1))}' or later"
        );
    }
}
