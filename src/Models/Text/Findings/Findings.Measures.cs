using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of measures.
internal static partial class Findings
{
    public static Finding BadLag() => Error("a lag is a number of days, 0 or more, as in incidence(onset, lag=14)");

    public static Finding MisplacedLag(string where) => Error($"a 'lag' cannot stand in {where}; use one with no lag");

    public static Finding LagIntoBurnIn(double lag) =>
        Warning(
            $"an output with a lag of {Wording.Number(lag)} days is 0 until that day, since flows during 'burn_in' are not "
                + "counted; start the run that much earlier, or measure from that day on"
        );

    public static Finding LagBetweenRows(double lag, double step) =>
        Error(
            $"an output has a lag of {Wording.Number(lag)} days, which is no whole number of rows of {Wording.Number(step)}; "
                + "use a 'time.step' that divides it"
        );

    public static Finding MeasureVaries() =>
        Error("a measure is one number, but this changes with time; put it inside final(…) or peak(…)");

    public static Finding MeasureVaries(string name) =>
        Error($"a measure is one number, but {Quote(name)} changes with time; write final({name}) or peak({name})");

    public static Finding SeriesInMeasure() =>
        Error("a measure is one number, but a series changes with time; put it inside final(…) or peak(…)");

    public static Finding FlowTotalInMeasure(string call) =>
        Error($"a measure is one number; write {(call == "incidence" ? "total" : "final")}({call}(…))");

    public static Finding MisplacedReduction(string call) =>
        Error($"{call}(…) runs over a whole member; use it under 'measures', and not inside another");

    public static Finding BadMeasureName(string name) => Error($"{Quote(name)} cannot name a measure; choose another name");

    public static Finding MeasureNameTaken(string name) =>
        Error($"members.csv already has a column for {Quote(name)}; rename the measure");

    public static Finding R0OfVaryingRates(IEnumerable<string> names) =>
        Warning(
            $"some rates vary in time, through {List(names)}, and r0 takes them as they are at day 0, so it is no threshold; "
                + "the output 'rt' follows them"
        );

    public static Finding TotalOfLevels() =>
        Warning("total(…) adds up the rows, which suits incidence only: this sum changes with 'step'. Did you mean final(…)?");

    public static Finding TotalDependsOnStep(string? name) =>
        Warning(
            $"this total changes with 'step', because {name ?? "what it holds"} is worked out row by row and is no plain "
                + "multiple of incidence; use 'step: 1', or count it with a flow of its own"
        );

    public static Finding StretchVaries(string call) =>
        Error($"the days of {call}(…) are single numbers, so they cannot depend on t or on the state; give numbers or dates");

    public static Finding DayOutsideRun(string call, double day, double lastDay) =>
        Error(
            $"{call}(…) asks for day {Number(day)}, but the run goes from day 0 to day {Number(lastDay)}; change the day, or "
                + "'time'"
        );

    public static Finding StretchReversed(string call, double from, double until) =>
        Error($"{call}(…) runs from day {Number(from)} back to day {Number(until)}; put the earlier day first");

    public static Finding DayWithoutRow(double day, double before, double after) =>
        Error(
            $"there is no row on day {Number(day)}; the nearest are on days {Number(before)} and {Number(after)}, so use one of "
                + "those, or another 'time.step'"
        );

    public static Finding StretchWithoutRow(string call, double from, double until) =>
        Error($"{call}(…) finds no row from day {Number(from)} to day {Number(until)}; widen that, or use a shorter 'time.step'");
}
