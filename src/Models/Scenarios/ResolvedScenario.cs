using System.Text.Json.Nodes;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;
using Keys = ZikaCluster.Models.ScenarioFiles.ScenarioKeys;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// Writes a scenario with every default filled in. The JSON is itself a scenario file, which gives the same results.
/// </summary>
internal static class ResolvedScenario
{
    public static string ToJson(Scenario scenario)
    {
        Dictionary<Key, JsonNode?> settled = Settled(scenario);
        JsonObject document = JsonDocuments.Map(Keys.All.Keys.Select(key => (key.Name, ValueOf(key))));
        document[Keys.Time.Name]![Keys.Days.Name] = scenario.File.Time.Days;
        return document.ToText();

        JsonNode? ValueOf(Key key) => settled.TryGetValue(key, out JsonNode? value) ? value : key.Resolved(scenario.File.Written);
    }

    // What the model or the request decides. Any other key is as written, or has its default.
    private static Dictionary<Key, JsonNode?> Settled(Scenario scenario)
    {
        HashSet<string> defined = [.. scenario.File.Defined.Select(entry => entry.Name)];
        ILookup<MapKey, (string, Formula)> values = scenario.Assumptions()
            .ToLookup(SectionOf, one => (one.Name, one.Value));
        IEnumerable<(string, JsonNode?)> arms = scenario.WhatIfs.Select(arm => (arm.Name, JsonDocuments.From(arm.Value)));
        var settled = new Dictionary<Key, JsonNode?>
        {
            [Keys.Name] = scenario.File.Name,
            [Keys.Preset] = scenario.Preset?.Name ?? ModelFile.DefaultPreset,
            [Keys.Define] = defined.Count > 0 ? Values(values[Keys.Define]) : null,
            [Keys.Parameters] = Values(values[Keys.Parameters]),
            [Keys.Initial] = Values(values[Keys.Initial]),
            [Keys.Members] = scenario.Baseline.Members,
            [Keys.Outputs] = JsonDocuments.List(scenario.Outputs),
            [Keys.Trajectories] = scenario.Baseline.Trajectories,
            [Keys.Measures] = Values(scenario.Measures.Select(measure => (measure.Name, measure.Formula))),
            [Keys.WhatIf] = scenario.WhatIfs.Count > 0 ? JsonDocuments.Map(arms) : null,
        };
        JsonObject? chance =
            scenario.File.Stochastic is null ? null : Keys.Stochastic.Resolved(scenario.File.Written)!.AsObject();
        if (scenario.File.Stochastic is { Method: StochasticMethod.Exact })
        {
            chance!.Remove(Keys.ChanceStep.Name);
        }

        settled[Keys.Stochastic] = chance;
        if (scenario.ModelFile.Strata.Count > 0)
        {
            // Keys that pick cells mean something else once blocks are merged, so these stay as they were written.
            Array.ForEach<Key>(
                [Keys.Define, Keys.Parameters, Keys.Initial, Keys.Outputs, Keys.Measures], key => settled.Remove(key)
            );
        }

        return settled;

        MapKey SectionOf(Assumption assumption)
        {
            if (assumption.IsInitial)
            {
                return Keys.Initial;
            }

            return defined.Contains(assumption.Name) ? Keys.Define : Keys.Parameters;
        }
    }

    private static JsonObject Values(IEnumerable<(string Name, Formula Formula)> values)
    {
        JsonObject map = [];
        foreach ((string name, Formula formula) in values)
        {
            map[name] = formula.Syntax is NumberSyntax number ? number.Value : formula.Text;
        }

        return map;
    }
}
