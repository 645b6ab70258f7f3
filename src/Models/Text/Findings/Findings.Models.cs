using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a model's parts, and of the values that they take.
internal static partial class Findings
{
    public static Finding NoCompartments() =>
        Error("the model has no compartments; add them, such as 'compartments: { S: { initial: 100 } }'");

    public static Finding RequiredKeyMissing(string owner, string key) => Error($"{Quote(owner)} has no {key}; add '{key}: …'");

    public static Finding MinAboveMax(string name) => Error($"the min of {Quote(name)} is above its max; swap them");

    public static Finding FlowJoinsNothing(string flow) =>
        Error($"the flow {Quote(flow)} joins nothing; give it 'from', 'to' or both");

    public static Finding FlowEndsWhereItStarts(string flow) =>
        Error($"the flow {Quote(flow)} ends where it starts; change 'from' or 'to'");

    public static Finding PresetNamedDefault() =>
        Error("the preset named default is the model's own values; give this one another name");

    public static Finding OriginOfUnsetValue(string name, IEnumerable<string> set) =>
        Error($"the preset does not set {Quote(name)}; {Suggest(name, set)}");

    public static Finding FlowTotalInRate() =>
        Error("a rate cannot depend on incidence(…) or cumulative(…); count it in a compartment instead");

    public static Finding UnmarkedInfection(string flow) =>
        Warning(
            $"the flow {flow} makes new cases from old ones but is not marked, so R0 and rt take it as 'infection: true'; mark "
                + "it so, or 'infection: false' if it is not"
        );

    public static Finding UnmarkedInfected(IEnumerable<string> compartments) =>
        Warning(
            $"infection passes through {List(compartments)} with no mark, so R0 and rt take that as 'infected: true'; mark it "
                + "so, or 'infected: false' if it is not"
        );

    public static Finding InstantTest(string flow) =>
        Warning(
            $"a test in the rate of {Quote(flow)} holds for an instant only, as '==' does, so nothing flows then; for a number "
                + "at once use an intervention's 'move', and for one day write 't >= 30 and t < 31'"
        );

    /// <summary>The user is a flow, or else a time of an intervention.</summary>
    public static Finding UnitNotConverted(string name, string unit, string user, bool isFlow, string conversion) =>
        Warning(
            $"the unit of {Quote(name)} is {Quote(unit)}, but {(isFlow ? "the rate of " : "")}{Quote(user)} uses it as it "
                + "stands, "
                + $"and time is in days; write {name} {conversion} there, or correct the unit"
        );

    public static Finding UnitConvertedBackwards(string name, string unit, string user, bool isFlow, string conversion) =>
        Warning(
            $"the unit of {Quote(name)} is {Quote(unit)}, but {(isFlow ? "the rate of " : "")}{Quote(user)} converts it the "
                + $"wrong way, and time is in days; write ({name} {conversion}) there, or correct the unit"
        );

    public static Finding ValueOutOfRange(string name, bool isInitial, double value, string range) =>
        Error(
            $"{ValueNamed(name, isInitial)} is {Number(value)}, but must be {range}; change it or the values that it is "
                + "defined from"
        ).Of(name);

    public static Finding ValueNotFinite(string name, bool isInitial) =>
        Error(
            $"{ValueNamed(name, isInitial)} is not a finite number; look for a division by zero, or a root or logarithm of a "
                + "negative number"
        );

    public static Finding DistributionVaries() =>
        Error("a distribution is drawn once, so it cannot depend on t or on what drifts; multiply the draw by what varies");

    public static Finding TooManyDistributions() =>
        Error($"there are over {Count(Limits.Draws)} distributions, the limit; use fewer");

    public static Finding BadDistributionArguments(string name, string[] arguments, string rule, bool areFinite) =>
        Error($"{Call(name, arguments)} needs {(areFinite ? rule : "finite arguments")}; check its arguments and their order");

    public static Finding DistributionCutAway(string name, double low, double high) =>
        Error(
            $"this {name} distribution has no values from {Number(low)} to {Number(high)}, the range that it is cut to; move it "
                + "into that range"
        );

    public static Finding DistributionTruncated(string name, string range, double keptShare) =>
        Note(
            $"the distribution is truncated, because {Quote(name)} must be {range}; that leaves out "
                + $"{Number(Math.Round(100 * (1 - keptShare), 2))} % of it"
        );

    /// <summary>A fault of the member at the medians need not be one of the others.</summary>
    public static Finding DistributionBadAtMedians(Finding fault) => Warning($"for a member at the medians, {fault.Text}");

    public static Finding SeriesFileMissing(string path) => Error($"cannot find the table {Quote(path)}; check its path");

    public static Finding UnknownTable(string name, IEnumerable<string> known) =>
        Error($"there is no table or file named {Quote(name)}; {Suggest(name, known)}");

    public static Finding SeriesLongerThanPeriod(string file, double span, double every) =>
        Error(
            $"the rows of {file} span {Number(span)} days, so it cannot repeat every {Number(every)}; keep the rows of one period"
        );

    public static Finding SeriesWithoutValues(string file, string heading) =>
        Error($"{file} has no values under {Quote(heading)}; fill them in");

    public static Finding SeriesWithoutStart(string file) =>
        Error($"{file} has dates; add 'time: {{ start: … }}' to the scenario");

    public static Finding SeriesBridged(string file, string heading, bool isHeld) =>
        Warning(
            $"{file} has rows with no {Plain(heading)}, which are bridged by "
                + $"{(isHeld ? "the value before" : "a straight line")}; "
                + "write 0 if that is meant"
        );

    public static Finding SeriesOutsideRun(string file) =>
        Warning($"all of {file} lies outside the run, so one value holds throughout; check its times against 'time:'");

    public static Finding SeriesAfterBurnIn(string file, double firstDay) =>
        Note($"{file} starts on day {Number(firstDay)}, so its first value holds for all of the burn-in before that");

    private static string ValueNamed(string name, bool isInitial) =>
        isInitial ? $"the initial value of {Quote(name)}" : Quote(name);
}
