using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of drift, the particle filter and late reports.
internal static partial class Findings
{
    public static Finding DriftOfZero(string parameter) =>
        Error($"{parameter} is 0, and drift only multiplies a value; give it a value above 0, or leave it out of 'drift'");

    public static Finding DriftReachesNothing(string parameter) =>
        Error($"no rate or output uses {parameter} after day 0, so its drift would change nothing; give it a prior instead");

    public static Finding RunFollowsCounts(double days) =>
        Note($"the run was lengthened to {Number(days)} days, so that it still goes on past the counts");

    public static Finding FilterLost(double count, double expected, bool isCombined) =>
        Warning(
            $"the model cannot follow the last counts: they end at {Count(count)}, where it expects about {Count(expected)}. "
                + (isCombined ? "So the forecast is the statistical one alone, and arms" : "So its forecast and arms")
                + " cannot be trusted. Check those counts and the population; if they are a new wave, start the run where it does"
        );

    public static Finding ArmBeforeLastCount(IReadOnlyList<string> arms, DateOnly lastCounted) =>
        Error(
            $"{QuotedList(arms)} would act before the counts end, on {Dates.Format(lastCounted)}. "
                + "With 'drift' or 'stochastic', each member's past is one that fits the counts, and every arm shares it. "
                + $"Make the change an intervention with 'from: today', which is {Dates.Format(lastCounted.AddDays(1))} "
                + "and moves with the counts ('zika track change' gives a track a new scenario); "
                + "what was really done before then belongs in the scenario's own 'interventions'"
        );

    public static Finding BadShareReported(string written, double least) =>
        Error($"{Quote(written)} is no share from {Number(least)} to 1; for half reported, write 'reported: [0.5]'");

    public static Finding ReportingDelayLearnt(IReadOnlyList<double> shares) =>
        Note(
            "this track's revisions show that reports come late, so it is fitted with "
                + $"'reported: [{string.Join(", ", shares.Select(Number))}]': the share of their final counts that "
                + "the last periods have so far. Give 'reported' to overrule that"
        );

    public static Finding LastCountFalls(DateOnly first, double count, double expected) =>
        Warning(
            $"the count from {Dates.Format(first)} is {Count(count)}, where those before it point to about "
                + $"{Count(Math.Round(expected))}. Late reports look like that, and would make the forecast too low. "
                + "If it is still growing, leave it out with 'incomplete: 1', or give its share, as in 'reported: [0.5]'; "
                + "if it is whole, say 'reported: [1]'"
        );

    public static Finding LastCountLow(DateOnly first, double count, double expected) =>
        Note(
            $"the count from {Dates.Format(first)} is {Count(count)}, well under the {Count(Math.Round(expected))} that those "
                + "before it point to; if its reports are still coming in, leave it out with 'incomplete: 1'"
        );

    public static Finding LastCountsZero(int rows, double before) =>
        Warning(
            $"the last {Count(rows, "row")} have no cases, straight after one with {Count(before)}. If they are not yet "
                + $"reported, leave them out with 'incomplete: {rows}'; if they are whole, say 'reported: [1]'"
        );

    public static Finding FewCounts(int rows, double cases) =>
        Warning(
            $"there is too little data for a firm forecast: {Count((long)cases, "case")}"
                + $"{(rows > 0 ? $" in {Count(rows, "row")}" : "")}. "
                + "It rests mostly on what is assumed, so go by its limits and not by its median"
        );

    public static Finding NoParticleRuns(DateOnly day, string firstReason) =>
        Error($"no particle could be run as far as {Dates.Format(day)}; in the first, {firstReason}");

    public static Finding ParticlesFail(double share, string firstReason) =>
        Warning(
            $"{Math.Round(100 * share)} % of the particles' steps could not be run, and the fit rules them out; "
                + $"in the first, {firstReason}"
        );

    public static Finding ParticlesCollapsed(IReadOnlyList<DateOnly> days, bool isAtLastCount) =>
        Warning(
            $"the particles collapsed onto a few ancestors at the counts up to {List(days.Select(Dates.Format))}, "
                + $"which hardly any of them could explain, so {(isAtLastCount ? "the forecast" : "the fit")} may be far off. "
                + "Check those counts; if they are right, let more drift or let it drift further, or raise 'particles'"
        );

    public static Finding FewAncestors(double ancestors) =>
        Warning(
            $"the particles collapsed onto {Count((long)ancestors, "ancestor")}, so the bands of the past and "
                + "the limits of fitted values are too narrow; raise 'particles'"
        );

    public static Finding CountsExceedPopulation(double cases, double population) =>
        Error($"the file has {Count(cases)} cases, but the population is {Count(population)}; give that of the place");

    public static Finding CountsNearPopulation(double share) =>
        Warning($"the reported cases are {100 * share:0} % of the population, though most infections go unreported; check it");

    public static Finding ForecastWithoutDates() =>
        Error("its rows have day numbers, and a forecast needs dates; add those, or write a scenario with 'time.start'");

    public static Finding DataAmongKeys() => Error("the case file is named already; leave 'data' out");

    public static Finding BadPopulation(double least, double most) =>
        Error($"the population must be from {Count(least)} to {Count(most)}");
}
