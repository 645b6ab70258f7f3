namespace ZikaCluster.Models.Text;

// Of the seasonal R0: why it is undefined, and what it leaves out.
internal static partial class Findings
{
    private const string NoSeasonalR0 = "the seasonal R0 is undefined";

    public static Finding InvalidPeriod(double shortest, double longest) =>
        Error($"a period is a number of days from {Wording.Number(shortest)} to {Wording.Count(longest)}, such as 365");

    public static Finding RateDoesNotRepeat(string flow, double day, double laterDay, double period) =>
        Warning(
            $"{NoSeasonalR0}: the model does not repeat every {Wording.Number(period)} days, since the flow {flow} differs "
                + $"between days {Wording.Number(day)} and {Wording.Number(laterDay)}; give the period with which it repeats"
        );

    public static Finding InterventionOutOfStep(string intervention, double every, double period) =>
        Warning(
            $"{NoSeasonalR0}: {Wording.Quote(intervention)} comes every {Wording.Number(every)} days, which does not divide "
                + $"{Wording.Number(period)}; give a period in which both it and the seasons repeat"
        );

    public static Finding SeriesDoesNotRepeat(IEnumerable<string> readers, double period) =>
        Warning(
            $"the table behind {Wording.List(readers)} does not repeat every {Wording.Number(period)} days, or does not cover "
                + "them; the seasonal R0 takes the first period as repeating for ever, so check the period and the table"
        );

    public static Finding SeasonalR0LeavesOut(IEnumerable<string> interventions) =>
        Warning(
            "the seasonal R0 is of the long run, so it leaves out what ends, wears off, waits on a test or imports cases: "
                + $"{Wording.List(interventions.Select(Wording.Quote))}; the output 'rt' follows those"
        );

    public static Finding NoPeriodicDiseaseFreeState() =>
        Warning(
            $"{NoSeasonalR0}: without infection, the model does not settle on a course that repeats; check that no "
                + "population grows without end, goes negative or has cycles of its own"
        );

    public static Finding NeverDiseaseFree(string flow) =>
        Warning($"{NoSeasonalR0}: the flow {flow} runs even with no one infected; set it to 0 to see whether cases can multiply");

    public static Finding SusceptiblesEmptyOverSeasons(string compartment) =>
        Warning($"without infection, {compartment} empties in time, and the seasonal R0 is taken there; check its births");

    public static Finding SeasonsUnresolved() =>
        Warning($"{NoSeasonalR0}: the rates change too often to be followed; give the shortest period with which they repeat");
}
