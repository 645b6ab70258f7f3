namespace ZikaCluster.Cli;

/// <summary>A scenario as it is sent, and as it was resolved here. Its problems are warnings or notes.</summary>
internal sealed record CheckedSource(Api.V1.ScenarioSource Source, Models.Scenarios.Scenario? Scenario, bool HasProblems);
