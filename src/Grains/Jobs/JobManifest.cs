using System.Text.Json.Serialization;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>
/// All that is needed to present a job's results. It is stored, so that no later release has to read the request again.
/// </summary>
internal sealed record JobManifest
{
    public required string Release { get; init; }

    public required string Engine { get; init; }

    public required string Name { get; init; }

    public required string Title { get; init; }

    public required ModelNote Model { get; init; }

    public required DateOnly? Start { get; init; }

    /// <summary>Of each arm.</summary>
    public required int Members { get; init; }

    public required IReadOnlyList<ArmNote> Arms { get; init; }

    /// <summary>The arms that only Sobol' indices use.</summary>
    public required IReadOnlyList<ArmNote> Samples { get; init; }

    /// <summary>The computation of effects and sensitivity, if the job has either.</summary>
    public required string? Comparison { get; init; }

    /// <summary>How many members in a row share their draws. Null unless the members are stochastic.</summary>
    public int? Repeats { get; init; }

    public FitNote? Fit { get; init; }

    public BacktestNote? Backtest { get; init; }

    public DecisionNote? Decision { get; init; }

    /// <summary>In the author's order, which results follow, as are the parameters and the measures.</summary>
    public required IReadOnlyList<string> Outputs { get; init; }

    public required IReadOnlyList<string> Parameters { get; init; }

    public required IReadOnlyList<MeasureNote> Measures { get; init; }

    /// <summary>The outputs that count over a row, without their labels. Null if release 0.1.0 stored it.</summary>
    public IReadOnlyList<string>? Incidences { get; init; }

    /// <summary>The output to show where there is room for one.</summary>
    public required string MainOutput { get; init; }

    public required IReadOnlyList<AssumptionNote> Assumptions { get; init; }

    /// <summary>A scenario file in JSON, with every default filled in.</summary>
    public required string ResolvedScenario { get; init; }

    /// <summary>The warnings and notes from checking the scenario, as they are printed.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The same, with their codes and places. Null if release 0.1.0 stored it.</summary>
    public IReadOnlyList<Problem>? Problems { get; init; }

    /// <summary>Set if another build had begun the job, whose work was then lost.</summary>
    public Finding? Restart { get; init; }

    [JsonIgnore]
    public long TotalMembers => (long)Members * (Arms.Count + Samples.Count);

    [JsonIgnore]
    public IEnumerable<ArmNote> AllArms => Arms.Concat(Samples);

    /// <summary>The job's request with the plans that its search found, which are among its arms.</summary>
    public string WithPlans(string request)
    {
        if (Decision?.Plans is not { } plans)
        {
            return request;
        }

        ScenarioSource source = StoredJson.Read<ScenarioSource>(request);
        return StoredJson.Write(source with { Adjustments = source.Adjustments with { Plans = plans } });
    }

    /// <summary>The ensemble of an arm, counted through the arms and then the samples. The request must have its plans.</summary>
    public ComputationRequest EnsembleOf(int arm, string request)
    {
        ArmNote note = arm < Arms.Count ? Arms[arm] : Samples[arm - Arms.Count];
        string[] inputs = Fit is null ? [] : [Fit.Computation];
        return new ComputationRequest(ComputationKind.Ensemble, note.Computation, request, Engine, arm, inputs);
    }
}

/// <summary>The counts that a job fits, and the periods that it forecasts.</summary>
internal sealed record FitNote(
    string Computation,
    string Observes,
    string Location,
    IReadOnlyList<Observation> Observations,
    IReadOnlyList<Observation> Targets
)
{
    /// <summary>The fit of the track's version before, which this engine made and a filter may go on from.</summary>
    public string? Earlier { get; init; }

    /// <summary>Null if release 0.1.0 stored it, as are the drifting parameters and the shares reported.</summary>
    public Period? Period { get; init; }

    public IReadOnlyList<string>? Drifting { get; init; }

    public double[]? Reported { get; init; }

    public bool IsCombined { get; init; }

    /// <summary>In a fit by cell, the labels of each.</summary>
    public string[]? Locations { get; init; }
}

/// <summary>A decision, with its choices' cells in the author's order. The plans are null until its search has ended.</summary>
internal sealed record DecisionNote(
    string Computation,
    string[] Choices,
    string Minimise,
    MeasureNote[] Limits,
    IReadOnlyList<ChosenPlan>? Plans
);

/// <summary>The computations of a backtest: its scoring, and the fit at each of its days.</summary>
internal sealed record BacktestNote(string Scoring, string[] Fits);

internal sealed record ModelNote(string Name, string Title, string About, string Source, string Preset);

/// <summary>
/// <c>Fixed</c> holds the quantities that are uncertain only in other arms, and <c>Swept</c> its place in a sweep.
/// </summary>
internal sealed record ArmNote(
    string Name,
    string Computation,
    IReadOnlyDictionary<string, double> Fixed,
    IReadOnlyDictionary<string, double> Swept,
    IReadOnlyList<SpellNote> Spells
)
{
    /// <summary>The interventions that outlast the run. Null if release 0.1.0 stored it.</summary>
    public IReadOnlyList<string>? Lasting { get; init; }
}

internal sealed record SpellNote(string Intervention, double Start, double End);

internal sealed record MeasureNote(string Name, string Expression);

internal sealed record AssumptionNote(string Name, string Value, string Unit, string About, string Origin);
