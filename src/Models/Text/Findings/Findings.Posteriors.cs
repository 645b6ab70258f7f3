namespace ZikaCluster.Models.Text;

// Of how a fit went, of what its posterior implies, and of the scores of its forecasts.
internal static partial class Findings
{
    private const string CannotFollow = "the model cannot follow the data";

    public static Finding NoPriorDrawRuns(int draws, string firstReason) =>
        Error($"none of {draws} draws from the priors could be run; in the first, {firstReason}");

    public static Finding FitNotConverged(double rHat) =>
        Warning(
            $"the fit has not converged (R-hat {Wording.Number(Math.Round(rHat, 2))}), so its intervals cannot be trusted; "
                + "fit fewer parameters, narrow their priors, or raise 'particles'"
        );

    public static Finding PoorCoverage(int outside, int counts, bool isPoisson) =>
        Warning($"{CannotFollow}: {outside} of {counts} counts lie outside its 95 % limits{SoTooSure(isPoisson)}");

    public static Finding BiasedFit(bool areCountsAbove, bool isPoisson) =>
        Warning($"{CannotFollow}: the counts lie mostly {(areCountsAbove ? "above" : "below")} it{SoTooSure(isPoisson)}");

    public static Finding CorrelatedResiduals(double correlation, bool isSevere, bool isPoisson) =>
        Warning(
            (isSevere ? CannotFollow : "the model follows the data only roughly")
                + ": the counts stay above or below it for long stretches "
                + $"(their residuals' correlation is {Wording.Number(Math.Round(correlation, 2))}){SoTooSure(isPoisson)}"
        );

    public static Finding PriorDrawsFail(double share, string firstReason) =>
        Warning(
            $"{Math.Round(100 * share)} % of the draws from the priors could not be run, and the fit rules them out; "
                + $"in the first, {firstReason}"
        );

    public static Finding ForecastDrawsFail(long failed, long draws, string firstReason) =>
        Warning(
            $"{Wording.Count(failed)} of {Wording.Count(draws)} draws stop before the forecast ends, "
                + $"which leaves them out from then on; in the first, {firstReason}"
        );

    public static Finding PosteriorIsPrior(IEnumerable<string> quantities) =>
        Warning(
            $"the data say nothing about {Wording.List(quantities)}: the posterior is the prior, so results rest on that choice"
        );

    public static Finding PosteriorAtPriorBound(string quantity, bool isLower, double bound) =>
        Warning(
            $"the posterior of {quantity} presses on its prior's {(isLower ? "lower" : "upper")} bound, "
                + $"{Wording.Number(bound)}; widen the prior, unless values past that are impossible"
        );

    public static Finding PosteriorInPriorTail(string quantity, bool isLower) =>
        Warning(
            $"the posterior of {quantity} presses into the far {(isLower ? "lower" : "upper")} tail of its prior, so the "
                + "two disagree; check the prior"
        );

    /// <summary>The counts are those of the first location, which is empty unless the fit is by cell.</summary>
    public static Finding FarFromLastCounts(string[] locations, double count, double expected)
    {
        string where = locations is [""] ? "" : $" in {Wording.Quote(locations[0])}";
        string others = locations.Length > 1 ? $" So it is in {Wording.Count(locations.Length - 1, "other cell")}." : "";
        string mend = locations is [""] ? "Let transmission 'drift'" : "Give each cell its own values, or forecast each alone";
        return Warning(
            $"the fit is far from the last counts{where}: they add up to {Wording.Count(count)}, where it expects about "
                + $"{Wording.Count(expected)}, so its forecast cannot be trusted.{others} {mend}"
        );
    }

    public static Finding MoreCasesThanPeople(double cases, DateOnly end, double people) =>
        Warning(
            $"the counts and the forecast come to {Wording.Count(cases)} cases by {Dates.Format(end)}, which is more cases than "
                + $"the model has people ({Wording.Count(people)}); set its population to that of the place"
        );

    public static Finding NearlyEveryoneInfected(double share, DateOnly end) =>
        Warning(
            $"the fit implies that nearly everyone is infected: infections come to {100 * share:0} % of the "
                + $"population by {Dates.Format(end)}. The outbreak then ends for lack of people, which the counts cannot "
                + "confirm; check the population and the share of cases that is reported"
        );

    public static Finding MembersRepeatDraws(int draws) =>
        Warning(
            $"the fit has {Wording.Count(draws)} draws, and the members past that many repeat them; "
                + "raise the fit's 'particles' for more"
        );

    public static Finding FitsNotScored(IEnumerable<DateOnly> lastDays) =>
        Warning($"the fits up to {Wording.List(lastDays.Select(Dates.Format))} failed or were cancelled, and are not scored");

    public static Finding UnconvergedFitsScored(IEnumerable<DateOnly> lastDays) =>
        Warning($"the fits up to {Wording.List(lastDays.Select(Dates.Format))} had not converged, and are scored all the same");

    private static string SoTooSure(bool isPoisson) =>
        ", so its forecast is surer than it should be; check 'time.start', the fixed parameters and the priors"
        + (isPoisson ? ", or use 'likelihood: negative-binomial'" : "");
}
