using System.Text;
using System.Text.Json.Nodes;
using Grpc.Core;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Gateway;

/// <summary>Work that a server does for a call ends with the call, and holds up no other.</summary>
public sealed class AbandonedCallTests(Server server) : IClassFixture<Server>
{
    private static readonly AnalyzeRequest Small = new() { Source = JobCalls.Source("model: outbreak") };

    private AnalysisService.AnalysisServiceClient Analyses => new(server.Channel);

    [Fact]
    public async Task A_small_analysis_passes_a_large_one_which_stops_when_its_caller_leaves()
    {
        using AsyncUnaryCall<Analysis> large = Analyses.AnalyzeAsync(new AnalyzeRequest { Source = Patches(62) });
        await UntilItHasComputed(seconds: 2);

        Assert.True((await Analyses.AnalyzeAsync(Small, deadline: DateTime.UtcNow + Child.Patience)).R0 > 0);
        Assert.False(large.ResponseAsync.IsCompleted);

        large.Dispose();
        await AssertFallsIdle();
    }

    [Fact]
    public async Task Analyses_past_the_queue_are_refused_and_the_others_stop_at_their_deadline()
    {
        var request = new AnalyzeRequest { Source = Patches(62), Period = 365 };
        DateTime deadline = DateTime.UtcNow.AddSeconds(7);
        IEnumerable<Task<RpcException>> calls = Enumerable.Range(0, 30).Select(_ => Refusal());

        StatusCode[] outcomes = [.. (await Task.WhenAll(calls)).Select(error => error.StatusCode).Distinct()];

        Assert.Contains(StatusCode.ResourceExhausted, outcomes);
        Assert.Contains(StatusCode.DeadlineExceeded, outcomes);
        await AssertFallsIdle();
        Assert.True((await Analyses.AnalyzeAsync(Small, deadline: DateTime.UtcNow + Child.Patience)).R0 > 0);

        Task<RpcException> Refusal() =>
            Assert.ThrowsAsync<RpcException>(async () => await Analyses.AnalyzeAsync(request, deadline: deadline));
    }

    [Fact]
    public async Task Describing_stops_when_its_caller_leaves()
    {
        // Each edit reads the whole text again.
        IEnumerable<string> lines = Enumerable.Range(1, 10_000).Select(i => $"  a{i}: {{ parameters: {{ N: {i} }} }}");
        string arms = string.Join('\n', lines);
        var request = new DescribeScenarioRequest { Source = JobCalls.Source($"model: outbreak\nwhat_if:\n{arms}") };
        request.Edits.AddRange(Enumerable.Repeat(new DescribeScenarioRequest.Types.Edit { Path = { "seed" }, Value = "2" }, 100));
        using (new ModelService.ModelServiceClient(server.Channel).DescribeScenarioAsync(request))
        {
            await UntilItHasComputed(seconds: 1);
        }

        await AssertFallsIdle();
    }

    [Fact]
    public async Task Members_are_no_longer_computed_again_once_their_caller_leaves()
    {
        Job job = await server.Jobs.Run(
            "model: outbreak\nparameters: { beta_h: 'uniform(0.2, 0.5)' }\noutputs: [I]\n"
                + "time: { days: 60, step: 60 }\nmembers: 4e5"
        );
        using (var call = server.Jobs.StreamMembers(new StreamMembersRequest { Id = job.Id, First = 100_000 }))
        {
            Assert.True(await call.ResponseStream.MoveNext());
            Assert.Equal(100_000, call.ResponseStream.Current.Rows[0].Member);
        }

        await AssertFallsIdle();
    }

    [Theory]
    [InlineData("grpc")]
    [InlineData("json")]
    public async Task Hanging_up_on_a_backtest_cancels_its_job(string way)
    {
        string scenario = File.ReadAllText(Repository.PathOf("examples/tracking/past.yaml"));
        var request = new BacktestRequest { Source = JobCalls.Source(scenario), EveryDays = 7 };
        request.Source.Files["all-cases.csv"] = File.ReadAllText(Repository.PathOf("examples/tracking/all-cases.csv"));
        if (way == "grpc")
        {
            using var call = new TrackService.TrackServiceClient(server.Channel).Backtest(request);
            Assert.True(await call.ResponseStream.MoveNext());
        }
        else
        {
            using var http = new HttpClient(new SocketsHttpHandler { MaxResponseDrainSize = 0 });
            using var post = new HttpRequestMessage(HttpMethod.Post, $"{server.HttpUrl}/v1/scenarios:backtest");
            post.Content = new StringContent($"{request}");
            using HttpResponseMessage reply = await http.SendAsync(post, HttpCompletionOption.ResponseHeadersRead);
            using var lines = new StreamReader(await reply.Content.ReadAsStreamAsync());
            Assert.True((int)JsonNode.Parse(await lines.ReadLineAsync())["total"] > 1);
        }

        Job newest = (await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs[0];
        Assert.Equal(Job.Types.State.Cancelled, (await server.Jobs.Await(newest)).State);
    }

    // SEIR patches, each of which infects every other.
    private static ScenarioSource Patches(int count)
    {
        var compartments = new StringBuilder();
        var flows = new StringBuilder();
        string everywhere = string.Join(" + ", Enumerable.Range(0, count).Select(i => $"I{i}"));
        for (int i = 0; i < count; i++)
        {
            compartments.Append($$"""
                  S{{i}}: { initial: {{1000 + i}} }
                  E{{i}}: { infected: true }
                  I{{i}}: { initial: 1, infected: true }
                  R{{i}}: {}

                """);
            string rate = $"beta * S{i} * (I{i} + mix * ({everywhere}))";
            flows.Append($$"""
                  catch{{i}}: { from: S{{i}}, to: E{{i}}, rate: {{rate}}, infection: true }
                  onset{{i}}: { from: E{{i}}, to: I{{i}}, rate: sigma * E{{i}} }
                  mend{{i}}: { from: I{{i}}, to: R{{i}}, rate: gamma * I{{i}} }
                  wane{{i}}: { from: R{{i}}, to: S{{i}}, rate: omega * R{{i}} }

                """);
        }

        ScenarioSource source = JobCalls.Source("model: m.yaml");
        source.Files["m.yaml"] =
            "parameters: { beta: 0.0003, mix: 0.01, sigma: 0.2, gamma: 0.15, omega: 0.01 }\n"
            + $"compartments:\n{compartments}flows:\n{flows}";
        return source;
    }

    private Task UntilItHasComputed(int seconds)
    {
        TimeSpan enough = server.Process.ProcessorTime + TimeSpan.FromSeconds(seconds);
        return Child.Until(() => Task.FromResult(server.Process.ProcessorTime > enough));
    }

    // The bound is on the work that is done meanwhile, so a busy machine does not fail it.
    private async Task AssertFallsIdle()
    {
        TimeSpan tooMuch = server.Process.ProcessorTime + TimeSpan.FromSeconds(10);
        await Child.Until(async () =>
        {
            TimeSpan before = server.Process.ProcessorTime;
            await Task.Delay(TimeSpan.FromSeconds(1));
            Assert.True(before < tooMuch, "the server went on computing");
            return server.Process.ProcessorTime - before < TimeSpan.FromMilliseconds(40);
        });
    }
}
