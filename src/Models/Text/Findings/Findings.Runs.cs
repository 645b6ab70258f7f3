namespace ZikaCluster.Models.Text;

// Of what an arm's members did, and of its effects and sensitivity indices.
internal static partial class Findings
{
    /// <summary>The level error is null while quantiles are as accurate as promised.</summary>
    public static Finding OutputUndefined(
        string output,
        int rows,
        int allRows,
        double firstDay,
        int members,
        double? levelError
    ) =>
        Warning(
            $"the output {output} is undefined on {Wording.Count(rows)} of {Wording.Count(allRows)} rows"
                + (members > 1 ? " in some members" : "")
                + $", first on day {Wording.Number(firstDay)}; statistics leave those values out{WithSoFewLeft(levelError)}"
        );

    public static Finding MeasureUndefined(string measure, double undefined, int members, double? levelError) =>
        Warning(
            $"the measure {Wording.Quote(measure)} is undefined in {Wording.Count(undefined)} of "
                + $"{Wording.Count(members)} members; statistics leave them out{WithSoFewLeft(levelError)}"
        );

    public static Finding ReproductionUnderIntervention(string intervention, double end) =>
        Warning(
            $"r0 takes in {Wording.Quote(intervention)}, which is on at day 0 but ends on day {Wording.Number(end)}; "
                + "the output 'rt' follows it"
        );

    public static Finding MoveBeforeStart(string intervention) =>
        Warning(
            $"the intervention {Wording.Quote(intervention)} has a move before day 0, which is left out; put it in 'initial'"
        );

    public static Finding InterventionNeverActs(string intervention, bool isTriggered) =>
        Warning(
            $"the intervention {Wording.Quote(intervention)} never acts: "
                + (isTriggered ? "its 'when' never holds" : "its time lies outside the run")
        );

    public static Finding InterventionChangesNothing(string intervention) =>
        Warning(
            $"the intervention {Wording.Quote(intervention)} changes nothing; check its sizes and its 'for', "
                + "and if it multiplies a parameter that is 0, use 'set' or 'add'"
        );

    public static Finding PopulationRebounds(IEnumerable<string> compartments, double lowest, int count, int members) =>
        Warning(
            $"{Wording.List(compartments)} grows back from far less than one (as little as {Wording.Number(lowest)})"
                + $"{InSoManyMembers(count, members)}; in life it would have died out there, "
                + "so that rebound needs a new introduction"
        );

    /// <summary>The compartments are null where the model has only one chain of infection.</summary>
    public static Finding InfectionRebounds(IEnumerable<string>? compartments, double lowest, int count, int members) =>
        Warning(
            (compartments is null ? "infection" : $"infection in {Wording.List(compartments)}")
                + $" grows back from far less than one infected person (as little as {Wording.Number(lowest)})"
                + $"{InSoManyMembers(count, members)}; a real outbreak would have ended there, "
                + "so that rebound needs a new introduction"
        );

    public static Finding RunawayGrowth(string compartment, int count, int members) =>
        Warning(
            $"{compartment} grows past a trillion{InSoManyMembers(count, members)}, which no real "
                + "population does; give its growth a limit, such as a carrying capacity"
        );

    public static Finding OutbreakOnlyDelayed() =>
        Warning(
            "the outbreak is still going when the run ends, though the baseline's is over, so some of the effect is only delay; "
                + "raise 'time.days'"
        );

    public static Finding TooManyWarnings(int hidden) => Warning($"{hidden} more warnings are not shown");

    public static Finding EffectWithoutPercentage(string measure, double count, int members) =>
        Warning(
            $"the effect on {Wording.Quote(measure)} has no percentage in {Wording.Count(count)} of "
                + $"{Wording.Count(members)} members, whose baseline is 0"
        );

    public static Finding TooFewForSensitivity(string measure, int fewest, long members) =>
        Warning(
            $"{Wording.Quote(measure)} has no sensitivity indices: they need at least {fewest} members with a value, "
                + $"and there are {members}"
        );

    public static Finding SensitivityOfConstant(string measure) =>
        Warning(
            $"{Wording.Quote(measure)} has no sensitivity indices: it is the same in every member, "
                + "to within the solver's tolerance"
        );

    public static Finding SensitivityOmitsMembers(string measure, long omitted, long members) =>
        Warning(
            $"the sensitivity of {Wording.Quote(measure)} leaves out {Wording.Count(omitted)} of {Wording.Count(members)} "
                + "members that failed or have no value, so it describes only the inputs that the others cover"
        );

    public static Finding PrccUndefined(string measure, IEnumerable<string> inputs) =>
        Warning(
            $"{Wording.Quote(measure)} has no PRCC for {Wording.List(inputs)}: it does not vary, or the others decide everything"
        );

    public static Finding PrccCollinear(IEnumerable<string> inputs) =>
        Warning(
            $"{Wording.List(inputs)} move together, so PRCC credits none of them with what they share, and they can "
                + "seem not to matter; draw them independently, or use 'sensitivity: sobol'"
        );

    public static Finding PrccNotMonotonic(string measure, IEnumerable<string> inputs) =>
        Warning(
            $"{Wording.Quote(measure)} both rises and falls with {Wording.List(inputs)}, so PRCC understates how much "
                + "that matters; use 'sensitivity: sobol'"
        );

    public static Finding PrccRanksDraws(string quantity, IEnumerable<string> draws) =>
        Warning(
            $"{quantity} varies in time, so PRCC ranks each of its distributions, in the order written: {Wording.List(draws)}"
        );

    private static string WithSoFewLeft(double? levelError) =>
        levelError is { } error ? $", and with so few left a quantile may be off its level by {Wording.Number(error)}" : "";

    private static string InSoManyMembers(int count, int members) =>
        members > 1 ? $" in {Wording.Count(count)} of {Wording.Count(members)} members" : "";
}

/// <summary>Words that narrow a finding, and leave its code as it is.</summary>
internal static class FindingQualifiers
{
    public static Finding AtMedians(this Finding finding) =>
        finding with { Text = $"for a member at the medians, {finding.Text}" };
}
