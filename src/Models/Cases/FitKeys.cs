using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Cases;

/// <summary>The keys that lie under a scenario's <c>fit</c>.</summary>
internal static class FitKeys
{
    public static readonly TextKey Data = new("data", "The case file") { IsRequired = true };
    public static readonly TextKey Observes = new("observes", "The output that the counts measure");
    public static readonly MapKey By = new("by", "The case file's column for each index of the observed output", Limits.Strata);
    public static readonly ChoiceKey<Likelihood> Likelihood = new("likelihood", "The noise in the counts");
    public static readonly ExpressionKey Dispersion = new("dispersion", "A number or a prior");
    public static readonly DateKey Until = new("until", "Use only rows that end before this date");
    public static readonly WholeKey Period = new("period", "The days that a row covers, or month", 1, 366);
    public static readonly ChoiceKey<MissingCounts> Missing = new("missing", "What a period with no count means");
    public static readonly FlagKey Cumulative = new("cumulative", "Whether the counts are running totals");
    public static readonly TextKey Location = new("location", "For forecast.csv");
    public static readonly WholeKey Horizons = new("horizons", "How many periods to forecast", 1, Limits.Horizons);
    public static readonly WholeKey Particles = new("particles", "More give a steadier posterior", 256, Limits.Particles);
    public static readonly DriftKey Drift = new("drift", "Parameters that wander; the fit is then a particle filter");
    public static readonly ChoiceKey<ForecastMethod> Forecast = new("forecast", "Whether a statistical forecast is averaged in");
    public static readonly ListKey Reported = new("reported", "The share that each of the last periods has so far, oldest first");

    public static readonly TextKey CountColumn = new("count", "The heading of the counts");
    public static readonly SectionKey Columns = new("columns", "The columns, by heading", TableKeys.DateColumn, CountColumn);
    public static readonly FlagKey OneCasePerRow = new(
        "one_case_per_row", "Whether the file is a line list, whose rows are counted"
    );
    public static readonly ChoiceKey<SummedTo> SumTo = new("sum_to", "Adds days up into weeks");
    public static readonly ChoiceKey<DatedBy> DatedBy = new("dated_by", "Which day of its row a date is");
    public static readonly ChoiceKey<RepeatedDates> Repeats = new("repeats", "What several rows of one date mean");
    public static readonly ChoiceKey<FallingTotals> Falls = new("falls", "What a fall in a running total means");
    public static readonly WholeKey Incomplete = new(
        "incomplete", "How many of the last periods to leave out", 0, Limits.FitRows
    );

    /// <summary>Those that say how one file is read, which each update of a track may give anew.</summary>
    public static readonly SectionKey Reading = new(
        "fit",
        "How a case file is read",
        [Columns, .. TableKeys.Shared, OneCasePerRow, SumTo, DatedBy, Repeats, Falls, Incomplete]
    );

    /// <summary>Those that also say what the counts are, which is all that reading a file with no scenario needs.</summary>
    public static readonly SectionKey Counting = new(
        "fit",
        "How a case file is read, and what its counts are",
        [Until, Period, Missing, Cumulative, .. Reading.Keys]
    );

    public static readonly SectionKey All = new(
        "fit",
        "Counts to fit the baseline to; the distributions are then the priors",
        [Data, Observes, By, Likelihood, Dispersion, Location, Horizons, Particles, Drift, Forecast, Reported, .. Counting.Keys]
    );
}
