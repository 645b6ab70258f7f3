using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>How an arm differs from the baseline. An arm of a sweep has a value for each of the sweep's keys.</summary>
internal sealed record ArmEntry(
    ScalarNode Key,
    Overrides Overrides,
    IReadOnlyList<InterventionEntry> Interventions,
    IReadOnlyList<Assignment> Swept
)
{
    public string Name => Key.Text;

    /// <summary>True for a plan of <c>decide</c>, whose overrides are the values of its choices.</summary>
    public bool IsPlan { get; init; }

    public static IEnumerable<ArmEntry> ReadWhatIf(Fields scenario, ProblemList problems)
    {
        foreach (Entry entry in ScenarioKeys.WhatIf.Entries(scenario))
        {
            Fields fields = ScenarioKeys.Arm.Open(entry.Value, problems);
            yield return new ArmEntry(entry.Key, Overrides.Read(fields), InterventionEntry.ReadAll(fields, problems), []);
        }
    }
}
