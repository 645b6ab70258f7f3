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
            ["failures"] = JsonFiles.List(overview.Failures.Select(Describe)),
            ["silos"] = Describe(overview.Silos),
            ["warnings"] = Texts(overview.Warnings),
            ["findings"] = JsonFiles.List(overview.Findings.Select(Describe)),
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

    public static JsonObject Describe(Finding finding) =>
        new()
        {
            ["code"] = finding.Code,
            ["severity"] = finding.Severity.ToString().ToLowerInvariant(),
            ["place"] = finding.Place,
            ["arms"] = Texts(finding.Arms),
            ["text"] = finding.Text,
        };

    private static JsonArray Texts(IEnumerable<string> texts) => JsonFiles.List(texts.Select(text => (JsonNode)text));

    private static JsonObject Describe(IDictionary<string, long> membersBySilo)
    {
        JsonObject silos = [];
        foreach ((string silo, long members) in membersBySilo)
        {
            silos[silo] = members;
        }

        return silos;
    }

    private static JsonObject Describe(Failure failure) =>
        new()
        {
            ["arm"] = failure.Arm,
            ["member"] = failure.Member,
            ["day"] = failure.Day,
            ["reason"] = failure.Reason,
            ["code"] = failure.Code,
            ["draws"] = JsonFiles.Numbers(failure.Draws.Select(draw => (draw.Key, draw.Value))),
        };
}
