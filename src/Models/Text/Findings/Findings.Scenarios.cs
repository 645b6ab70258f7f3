using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a scenario's settings, its size, and how its fit joins it to counts.
internal static partial class Findings
{
    private const string FewerValues = "name fewer 'outputs', or use a longer 'step'";
    private const string UsualPrior = "such as 'loguniform(0.05, 20)'";

    public static Finding TableRunAsScenario() =>
        Error("this is a table, not a scenario; 'zika forecast' takes a case file, and writes a scenario to go on from");

    public static Finding ModelRunAsScenario(string file) =>
        Error($"this is a model, not a scenario; run a file that says 'model: {file}'");

    public static Finding NoModel() => Error("the scenario names no model; add a line such as 'model: outbreak'");

    public static Finding ModelFileMissing(string path) =>
        Error($"cannot find the model file {Quote(path)}; its path starts from the scenario's folder");

    public static Finding BadScenarioName() =>
        Error($"a name is one line of at most {Limits.NameLength} characters; put the rest in 'title'");

    public static Finding MembersOutOfRange() => Error($"members must be from 1 to {Count(Limits.Members)}");

    public static Finding NoOutputs() => Error("'outputs' is empty; name at least one, or remove the key to get them all");

    public static Finding OutputRepeated(string name) => Error($"{Quote(name)} is listed twice; keep one");

    public static Finding R0AsOutput() =>
        Error("r0 is one number for a member; add 'r0: r0' under 'measures', or list 'rt' here");

    public static Finding UnknownOutput(string name, IEnumerable<string> known) =>
        Error($"the model has nothing named {Quote(name)}; {Suggest(name, known)}");

    public static Finding SensitivityWithFit() =>
        Error("sensitivity needs independent draws, and a fit's are not; remove one of the two");

    public static Finding SensitivityOfNothing(bool hasMeasure) =>
        Error($"sensitivity needs {(hasMeasure ? "a distribution in the baseline" : "a measure")}; add one");

    public static Finding RunEndsTooLate() => Error("the run would end after the year 9999; remove 'start', or use fewer 'days'");

    public static Finding Rk4WithoutStep() => Error("rk4 takes steps of a fixed length; add one, such as 'step: 0.1'");

    public static Finding TaylorCannotPassKinks() =>
        Warning(
            "taylor cannot follow a rate that jumps or bends with the state, so dormand-prince was used; write 'method: auto'"
        );

    public static Finding StepWithoutRk4() =>
        Error("only rk4 has a fixed step; add 'method: rk4', or write 'max_step' to bound an adaptive one");

    public static Finding TooManyFixedSteps(double steps) =>
        Error($"rk4 needs {Count(steps)} steps, over 'max_steps'; raise that, or the solver's 'step'");

    public static Finding TooManyResultRows(double rows) =>
        Error($"this makes {Count(rows)} rows, over the limit of {Count(Limits.Rows)}; use a longer 'step'");

    public static Finding MemberTooLarge(double values) =>
        Error($"rows × outputs is {Count(values)}, over the limit of {Count(Limits.MemberValues)}; {FewerValues}");

    public static Finding TrajectoriesTooLarge(double values) =>
        Error(
            $"rows × outputs × trajectories is {Count(values)}, over the limit of {Count(Limits.TrajectoryValues)}; "
                + $"keep fewer 'trajectories', {FewerValues}"
        );

    public static Finding BandsTooLarge(double values) =>
        Error(
            $"rows × outputs × members (counted from 100 to {Count(Limits.ExactBandMembers)}) is {Count(values)}, over the limit "
                + $"of {Count(Limits.BandValues)}; {FewerValues}"
        );

    public static Finding FitWithoutStart() =>
        Error("a fit needs the date of day 0; add 'time: { start: … }', some weeks before the first cases");

    public static Finding CaseFileMissing(string path) =>
        Error($"cannot find the case file {Quote(path)}; its path starts from the scenario's folder");

    public static Finding CountsPastRun(int daysNeeded) =>
        Warning(
            $"the counts go on past the run, so bands and measures end before they do; set 'time.days' to at least {daysNeeded}"
        );

    public static Finding RunLengthened(double days) =>
        Warning(
            $"the counts go on past 'time.days', so the run was lengthened to {Number(days)} days; bands and measures end "
                + "there"
        );

    public static Finding UnknownObserved(string name, IEnumerable<string> known) =>
        Error($"the model has no output {Quote(name)} for the fit's 'observes'; {Suggest(name, known)}");

    public static Finding ObservedNotIncidence(string name) =>
        Warning(
            $"{Quote(name)} is not an incidence, yet a fit adds it up day by day as new cases; observe an output such as "
                + "'incidence(flow)'"
        );

    public static Finding DispersionVaries() => Error("the dispersion is one number, so it cannot depend on t");

    public static Finding NothingToFit() => Error($"there is nothing to fit; give a parameter a prior, {UsualPrior}");

    public static Finding TooMuchToFit() =>
        Error($"a fit takes at most {Limits.FitDistributions} distributions; give the others fixed values");

    public static Finding OnlyDispersionFitted() =>
        Warning($"only the dispersion is fitted; give the model's parameters priors, {UsualPrior}");
}
