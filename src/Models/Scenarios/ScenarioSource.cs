using System.Text.Json.Serialization;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// What a request changes in its scenario file. Each of <c>WhatIfs</c> is a document that holds only <c>what_if</c>.
/// <c>Counts</c> stand in for the fit's case file, and for its <c>until</c>. <c>FileKeys</c> are those of
/// <c>fit</c> that a track remembers from its updates, as JSON. <c>Plans</c> are what the scenario's search found.
/// </summary>
internal sealed record Adjustments(
    int? Members = null,
    string? Preset = null,
    IReadOnlyList<SourceFile>? WhatIfs = null,
    Counts? Counts = null,
    Backtest? Backtest = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? FileKeys = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<ChosenPlan>? Plans = null
);

/// <summary>
/// A scenario with the content of every file that it names, keyed by its path from the scenario. No disk is needed to run
/// it.
/// </summary>
internal sealed record ScenarioSource(SourceFile Scenario, IReadOnlyDictionary<string, SourceFile> Files, Adjustments Adjustments)
{
    public Scenario? Resolve(ProblemList problems) =>
        ScenarioResolver.Resolve(Scenario, Files.GetValueOrDefault, Adjustments, problems);

    public ScenarioSource With(Counts counts) => this with { Adjustments = Adjustments with { Counts = counts } };
}
