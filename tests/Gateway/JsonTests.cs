using System.Net;
using System.Text.Json.Nodes;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Gateway;

public sealed class JsonTests(Server server) : IClassFixture<Server>, IDisposable
{
    private readonly HttpClient _http = new() { BaseAddress = new Uri($"{server.HttpUrl}/v1/") };

    [Fact]
    public async Task A_job_is_run_read_compared_and_deleted_with_the_files_that_the_command_writes()
    {
        const string Text = "model: outbreak\\nparameters: { beta_h: uniform(0.3, 0.6) }\\nmembers: 20\\ntime: { step: 73 }";
        string id = (string)
            (await Send("POST", "jobs", $$"""{ "source": { "document": { "text": "{{Text}}" } }, "request_id": "once" }"""))[0][
                "id"
            ]!;

        Assert.Equal("STATE_SUCCEEDED", (string)(await Send("GET", $"jobs/{id}/watch"))[^1]["state"]!);
        Assert.Equal(20, (int)(await Send("GET", $"jobs/{id}/results"))[0]["overview"]!["members"]!);
        Assert.Equal(
            [18, 19],
            (await Send("GET", $"jobs/{id}/members?first=18"))[0]["rows"]!.AsArray().Select(row => (int)row!["member"]!)
        );
        JsonNode compared = (
            await Send(
                "POST",
                $"jobs/{id}/compare",
                """{ "arms": [{ "name": "a", "parameters": { "reporting": { "number": 0.2 } } }] }"""
            )
        )[0];
        Near.Equal(100, (double)compared["effects"]![1]!["statistics"]!["mean"]!, 1e-9);
        await server.Folder.Zika("jobs", "fetch", id, "--server", server.GrpcUrl, "--out", "out");
        Assert.Equal(
            File.ReadAllBytes(server.Folder["out/bands.csv"]),
            await _http.GetByteArrayAsync($"jobs/{id}/files/bands.csv")
        );
        await Send("GET", $"jobs/{id}/files/..%2Fzika.db", expected: HttpStatusCode.NotFound);
        await Send("DELETE", $"jobs/{id}");
        await Send("GET", $"jobs/{id}/results", expected: HttpStatusCode.NotFound);
    }

    [Theory]
    [InlineData("POST", "jobs", "{ nonsense", 400, "is not a SubmitJobRequest in JSON")]
    [InlineData("POST", "jobs", """{ "sorce": {} }""", 400, "sorce")]
    [InlineData("POST", "jobs", """{ "source": { "scenario": { "model": "outbrek" } } }""", 400, "did you mean 'outbreak'?")]
    [InlineData("GET", "jobs?page_size=many", "", 400, "many")]
    [InlineData("GET", "tracks/none", "", 404, "there is no track 'none'")]
    [InlineData("PUT", "jobs", "", 404, "no such route")]
    public async Task A_bad_request_gets_its_status_and_its_cause(
        string verb,
        string path,
        string body,
        int status,
        string message
    ) => Assert.Contains(message, (string)(await Send(verb, path, body, (HttpStatusCode)status))[0]["error"]!["message"]!);

    [Theory]
    [InlineData("Origin", "http://elsewhere.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Host", "rebound.example", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Host", "localhost:8080", 200)]
    public async Task With_no_token_other_origins_and_host_names_are_refused(string header, string value, int status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "jobs") { Headers = { { header, value } } };

        Assert.Equal(status, (int)(await _http.SendAsync(request)).StatusCode);
    }

    [Theory]
    [InlineData("model: outbreak # why\n", "model: outbreak # why\nparameters:\n  rho: 0.1\n")]
    [InlineData(
        "model: outbreak\nparameters:\n    N: 10  # few\n\n# rows\ntime: {}",
        "model: outbreak\nparameters:\n    N: 10  # few\n    rho: 0.1\n\n# rows\ntime: {}\n"
    )]
    [InlineData("parameters:\nmodel: outbreak", "parameters:\n  rho: 0.1\nmodel: outbreak\n")]
    [InlineData(
        "model: outbreak\nparameters: { rho: uniform(0, 1), N: 10 } # both",
        "model: outbreak\nparameters: { rho: 0.1, N: 10 } # both\n"
    )]
    [InlineData("{\"model\": \"outbreak\"}", "{ parameters: { rho: 0.1 },\"model\": \"outbreak\"}\n")]
    public async Task An_edit_changes_one_value_and_keeps_the_rest_of_the_text(string before, string after)
    {
        ScenarioDescription described = await new ModelService.ModelServiceClient(server.Channel).DescribeScenarioAsync(
            new DescribeScenarioRequest
            {
                Source = JobCalls.Source(before),
                Edits =
                {
                    new DescribeScenarioRequest.Types.Edit { Path = { "parameters", "rho" }, Value = "0.1" },
                },
            }
        );

        Assert.Equal((after, 0.1), (described.Text, described.Parameters.Single(parameter => parameter.Name == "rho").Median));
    }

    [Fact]
    public async Task Every_built_in_model_has_a_starter_with_bands()
    {
        foreach (JsonNode model in (await Send("GET", "models"))[0]["models"]!.AsArray())
        {
            Assert.Equal(2, Scenarios.Resolve((string)model["starter"]!).Baseline.Model.Uncertain.Length);
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<JsonNode[]> Send(string verb, string path, string body = "", HttpStatusCode expected = HttpStatusCode.OK)
    {
        using HttpResponseMessage response = await _http.SendAsync(
            new HttpRequestMessage(new HttpMethod(verb), path) { Content = new StringContent(body) }
        );
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {text}");
        return [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }
}
