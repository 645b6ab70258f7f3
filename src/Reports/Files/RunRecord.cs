using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace ZikaCluster.Reports.Files;

/// <summary>run.json: what was run, by what, and what went wrong.</summary>
internal static class RunRecord
{
    public static void Write(Stream stream, RunResults results)
    {
        (Job job, Overview overview) = (results.Job, results.Overview);
        var record = new JsonObject
        {
            ["job"] = job.Id,
            ["name"] = overview.Name,
            ["cached"] = job.Cached,
            ["members"] = overview.Members,
            ["resumed"] = job.ResumedMembers,
            ["failed"] = overview.Failed,
            ["failures"] = new JsonArray([.. overview.Failures.Select(Describe)]),
            ["silos"] = new JsonObject(overview.Silos.Select(silo => KeyValuePair.Create(silo.Key, (JsonNode?)silo.Value))),
            ["warnings"] = new JsonArray([.. overview.Warnings.Select(warning => (JsonNode)warning)]),
            ["scenario"] = JsonNode.Parse(overview.ResolvedScenario),
            ["versions"] = new JsonObject
            {
                ["zika"] = overview.Release,
                ["engine"] = overview.Engine,
                ["dotnet"] = RuntimeInformation.FrameworkDescription,
            },
        };
        if (results.Fit is { } fit)
        {
            record["fit"] = FitFiles.Record(results, fit);
        }

        if (results.History is { } history)
        {
            record["track"] = new JsonObject { ["name"] = history.Track.Name, ["version"] = history.Version.Number };
        }

        record.WriteTo(stream);
    }

    private static JsonObject Describe(Failure failure) =>
        new()
        {
            ["arm"] = failure.Arm,
            ["member"] = failure.Member,
            ["day"] = failure.Day,
            ["reason"] = failure.Reason,
            ["draws"] = JsonFiles.Numbers(failure.Draws.Select(draw => (draw.Key, draw.Value))),
        };
}
