using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Gateway;

/// <summary>One walk through the whole API, taken once as gRPC and once as JSON.</summary>
public sealed class EveryCallTests(Server server) : IClassFixture<Server>
{
    private const string Plain = """
        "source": { "document": { "text": "model: outbreak\nparameters: { beta_h: 'uniform(0.3, 0.6)' }\nmembers: 4" } }
        """;

    private const string Counts = """ "counts": { "text": "date,cases\n2026-01-04,3\n2026-01-11,9\n" } """;

    private const string Fitting = """
        "source": {
          "document": { "text": "model: m.yaml\ntime: { start: 2026-01-04, days: 70 }\nmembers: 8\nfit: { data: c.csv }" },
          "files": {
            "m.yaml": "parameters: { r: 'uniform(1, 9)' }\ncompartments: { X: {} }\nflows: { f: { to: X, rate: r } }\noutputs: { cases: incidence(f) }",
            "c.csv": "day,cases\n0,30\n7,36\n14,33\n21,38\n28,35\n35,31\n"
          }
        }
        """;

    private static readonly MethodDescriptor[] Methods =
    [
        .. new[] { JobService.Descriptor, TrackService.Descriptor, ModelService.Descriptor, AnalysisService.Descriptor }.SelectMany(
            service => service.Methods
        ),
    ];

    // JOB stands for the id of the job submitted, and TRACK for a track's name. Each reply must hold its text.
    private static readonly (string Rpc, string Route, string Fields, string Reply)[] Walk =
    [
        ("ListModels", "GET models", "", "outbreak"),
        ("GetModel", "GET models/outbreak", """ "name": "outbreak" """, "beta_h"),
        ("DescribeScenario", "POST scenarios:describe", Plain, "uniform(0.3, 0.6)"),
        ("ValidateScenario", "POST scenarios:validate", Plain, "\"valid\":true"),
        ("Analyze", "POST scenarios:analyze", Plain, "typeReproduction"),
        ("SubmitJob", "POST jobs", Plain, "STATE_"),
        ("WatchJob", "GET jobs/JOB/watch", """ "id": "JOB" """, "STATE_SUCCEEDED"),
        ("GetJob", "GET jobs/JOB", """ "id": "JOB" """, "STATE_SUCCEEDED"),
        ("ListJobs", "GET jobs", "", "JOB"),
        ("StreamResults", "GET jobs/JOB/results", """ "id": "JOB" """, "overview"),
        ("StreamMembers", "GET jobs/JOB/members", """ "id": "JOB" """, "\"member\":3"),
        ("CompareJob", "POST jobs/JOB/compare", """ "id": "JOB", "arms": [{ "name": "same" }] """, "difference"),
        ("CancelJob", "POST jobs/JOB/cancel", """ "id": "JOB" """, "STATE_SUCCEEDED"),
        ("DeleteJob", "DELETE jobs/JOB", """ "id": "JOB" """, "{}"),
        ("Forecast", "POST forecasts", $""" {Counts}, "population": 9000 """, "N: 9000"),
        ("DescribeCounts", "POST counts:describe", Counts, "2 rows with 12 cases"),

        ("Backtest", "POST scenarios:backtest", Fitting, "noChangeWis"),
        ("CreateTrack", "POST tracks", $""" "name": "TRACK", {Fitting} """, "\"number\":1"),
        ("UpdateTrack", "POST tracks/TRACK/update", """ "name": "TRACK", "counts": { "text": "day,cases\n42,34\n" } """, "\"number\":2"),
        ("GetTrack", "GET tracks/TRACK", """ "name": "TRACK" """, "\"rows\":7"),
        ("ListTracks", "GET tracks", "", "TRACK"),
        ("ScoreTrack", "GET tracks/TRACK/scores", """ "name": "TRACK" """, "\"observed\":34"),
        ("DeleteTrack", "DELETE tracks/TRACK", """ "name": "TRACK" """, "{}"),
    ];

    [Fact]
    public void The_walk_holds_every_rpc() =>
        Assert.Equal(Methods.Select(method => method.Name).Order(), Walk.Select(call => call.Rpc).Order());

    [Theory]
    [InlineData("grpc")]
    [InlineData("json")]
    public async Task Every_call_answers(string way)
    {
        string job = "";
        foreach ((string rpc, string route, string fields, string expected) in Walk)
        {
            string body = Filled($"{{ {fields} }}");
            JsonNode[] replies = way == "grpc" ? await CallGrpc(rpc, body) : await CallJson(Filled(route), body);

            job = rpc == "SubmitJob" ? (string)replies[0]["id"] : job;
            Assert.Contains(Filled(expected), string.Concat(replies.Select(reply => reply.ToJsonString())));
        }

        string Filled(string text) => text.Replace("JOB", job).Replace("TRACK", way);
    }

    private async Task<JsonNode[]> CallGrpc(string rpc, string body)
    {
        MethodDescriptor descriptor = Methods.Single(method => method.Name == rpc);
        Marshaller<byte[]> bytes = Marshallers.Create<byte[]>(message => message, message => message);
        var method = new Method<byte[], byte[]>(MethodType.ServerStreaming, descriptor.Service.FullName, rpc, bytes, bytes);
        byte[] request = JsonParser.Default.Parse(body, descriptor.InputType).ToByteArray();

        using var call = server.Channel.CreateCallInvoker().AsyncServerStreamingCall(method, null, default, request);
        List<byte[]> replies = await call.ResponseStream.ReadAllAsync().ToListAsync();
        return [.. replies.Select(reply => JsonNode.Parse($"{descriptor.OutputType.Parser.ParseFrom(reply)}"))];
    }

    private async Task<JsonNode[]> CallJson(string route, string body)
    {
        string[] parts = route.Split(' ');
        using var http = new HttpClient();
        using var request = new HttpRequestMessage(new HttpMethod(parts[0]), $"{server.HttpUrl}/v1/{parts[1]}");
        request.Content = parts[0] == "POST" ? new StringContent(body) : null;

        using HttpResponseMessage response = await http.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{route}: {response.StatusCode} {text}");
        return [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];
    }
}
