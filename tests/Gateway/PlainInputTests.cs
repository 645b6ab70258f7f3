using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace ZikaCluster.Tests.Gateway;

/// <summary>What people type is taken where it is clear, and one cause gives one error.</summary>
public sealed class PlainInputTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task JSON_takes_a_bare_number_or_expression()
    {
        JsonNode reply = await Post(
            "scenarios:describe",
            """
            { "source": { "scenario": {
              "model": "outbreak",
              "parameters": { "N": 5000, "beta_h": "uniform(0.25, 0.75)", "rho": { "expression": 0.5 } },
              "interventions": [{ "name": "i", "start": 3, "set": { "rho": 1 } }]
            } } }
            """
        );

        var medians = reply["parameters"].AsArray().ToDictionary(one => (string)one["name"], one => (double)one["median"]);
        Assert.Equal((5000, 0.5, 0.5), (medians["N"], medians["beta_h"], medians["rho"]));
    }

    [Fact]
    public async Task A_bad_column_is_one_error_that_names_its_lines()
    {
        JsonNode reply = await Post(
            "counts:describe",
            """{ "counts": { "text": "date,cases\n2026-01-04,1\n2026-01-11,-2\n2026-01-18,-3\n2026-01-25,-1\n2026-02-01,4" } }"""
        );

        Assert.EndsWith("(and 2 more like it, on lines 4, 5)", (string)Assert.Single(reply["problems"].AsArray())["message"]);
    }

    [Fact]
    public void A_sweep_that_leaves_a_range_is_one_error() =>
        Assert.EndsWith(
            "(and 2 more like it)",
            Assert.Single(Scenarios.Problems("model: outbreak\nsweep: { reporting: [0.5, 1.5, 2, 3] }"))
        );

    private async Task<JsonNode> Post(string path, string json)
    {
        using var http = new HttpClient();
        using var body = new StringContent(json);
        using HttpResponseMessage reply = await http.PostAsync(new Uri($"{server.HttpUrl}/v1/{path}"), body);
        return await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>();
    }
}
