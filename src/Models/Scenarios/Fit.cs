using System.Globalization;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Scenarios;

/// <summary>All that decides a posterior and its forecast.</summary>
internal sealed record Fit
{
    /// <summary>
    /// The baseline with daily rows of each observed cell, up to the last day fitted. For a filter it also has the dispersion,
    /// unless the counts are Poisson, and last of all <c>rt</c>, unless the model is large.
    /// </summary>
    public required Arm Arm { get; init; }

    /// <summary>The same without <c>rt</c>, up to the last day forecast or, for a filter, past it.</summary>
    public required Arm ForecastArm { get; init; }

    public required DateOnly Start { get; init; }

    public required Counts Counts { get; init; }

    /// <summary>In order of their last days, and none overlaps another of its cell.</summary>
    public required IReadOnlyList<Observation> Observations { get; init; }

    /// <summary>The periods to forecast, whose counts are not known.</summary>
    public required IReadOnlyList<Observation> Targets { get; init; }

    public required int Particles { get; init; }

    /// <summary>The share of its final count that each of the last observations has so far.</summary>
    public required double[] Reported { get; init; }

    public required ForecastMethod Forecast { get; init; }

    public bool IsFiltered => Arm.Model.Drifts.Count > 0 || Arm.Stochastic is not null;

    /// <summary>In a fit by cell, the labels of each.</summary>
    public string[] Locations { get; init; } = [];

    public int Cells => Math.Max(1, Locations.Length);

    public string Observes
    {
        get
        {
            string name = Arm.Outputs[0].Name;
            return Locations.Length > 0 ? Names.WithoutLabels(name) : name;
        }
    }

    /// <summary>Counts through the observations and then the targets.</summary>
    public double ShareReported(int period)
    {
        int index = period - (Observations.Count - Reported.Length);
        return index >= 0 && index < Reported.Length ? Reported[index] : 1;
    }

    /// <summary>The places of the observations, one cell's after another's.</summary>
    public IEnumerable<int> RowsByCell()
    {
        IEnumerable<int> rows = Enumerable.Range(0, Observations.Count);
        return rows.OrderBy(row => Observations[row].Cell);
    }

    /// <summary>The daily rows that add up to a count. A row's incidence is that of the day before its date.</summary>
    public (int First, int Count) RowsOf(Observation observation) =>
        (observation.First.DayNumber - Start.DayNumber + 1, observation.Days);

    /// <summary>The periods that a forecast from so many observations is scored on.</summary>
    public Observation[] UsualTargets(int observations) =>
        Cases.Targets.Usual(Observations[observations - 1].Last, Counts.Period);

    /// <summary>The day of the run on which a period ends.</summary>
    public int EndOf(Observation period) => Dates.DaysThrough(Start, period.Last);

    /// <summary>Of all that decides where a filter stands after so many observations, and nothing that comes later.</summary>
    public string KeyOfFirst(int observations)
    {
        // The length of a run bounds the solver's step only past this.
        double days = Math.Max(10_000, ForecastArm.Model.BurnIn + ForecastArm.LastDay);
        return ArmKey.Of([
            ArmKey.Of(ForecastArm with { Days = [0, days] }, $"{Particles} {Counts.Period.Days} {Start.DayNumber}"),
            .. Observations.Take(observations).Select(Describe),
        ]);
    }

    public string Key(string engine) =>
        ArmKey.Of([
            ArmKey.Of(ForecastArm, engine),
            $"fit {Particles} {Observations.Count} {Forecast} {Counts.Period.Days}",

            // A filter's warnings name dates.
            IsFiltered ? Dates.Format(Start) : "",
            .. Observations.Concat(Targets).Select(Describe),
        ]);

    private string Describe(Observation row, int period) =>
        string.Create(CultureInfo.InvariantCulture, $"{RowsOf(row)} {row.Cell} {row.Count} {ShareReported(period)}");
}
