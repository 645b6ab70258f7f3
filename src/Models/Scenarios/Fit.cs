using System.Globalization;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Models.Scenarios;

/// <summary>All that decides a posterior and its forecast.</summary>
internal sealed record Fit
{
    /// <summary>The baseline with daily rows of the observed output alone, up to the last day fitted.</summary>
    public required Arm Arm { get; init; }

    /// <summary>The same, up to the last day forecast.</summary>
    public required Arm ForecastArm { get; init; }

    public required DateOnly Start { get; init; }

    public required Counts Counts { get; init; }

    /// <summary>In order, and none overlaps another.</summary>
    public required IReadOnlyList<Observation> Observations { get; init; }

    /// <summary>The periods to forecast, whose counts are not known.</summary>
    public required IReadOnlyList<Observation> Targets { get; init; }

    public required int Particles { get; init; }

    public string Observes => Arm.Outputs[0].Name;

    /// <summary>The daily rows that add up to a count. A row's incidence is that of the day before its date.</summary>
    public (int First, int Count) RowsOf(Observation observation) =>
        (observation.First.DayNumber - Start.DayNumber + 1, observation.Days);

    public string Key(string engine) =>
        ArmKey.Of([
            ArmKey.Of(ForecastArm, engine),
            $"fit {Particles} {Observations.Count}",
            .. Observations
                .Concat(Targets)
                .Select(row => string.Create(CultureInfo.InvariantCulture, $"{RowsOf(row)} {row.Count}")),
        ]);
}
