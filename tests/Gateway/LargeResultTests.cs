using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Reports;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Gateway;

public sealed class LargeResultTests(Server server) : IClassFixture<Server>
{
    private const string Compared = """
        model: outbreak
        parameters: { beta_h: 'uniform(0.3, 0.6)' }
        what_if: { less: { parameters: { rho: 0.1 } } }
        members: 64
        """;

    // Its result is 32 MB of numbers.
    private const string Long = """
        model: outbreak
        parameters: { beta_h: 'uniform(0.3, 0.6)' }
        outputs: [S, E, I, R]
        time: { days: 999 }
        members: 1000
        trajectories: 1000
        """;

    [Fact]
    public async Task Every_download_and_the_zip_have_the_bytes_that_the_command_writes()
    {
        using var folder = new TempFolder();
        await folder.Zika("run", folder.Write("s.yaml", Compared), "--out", "out");
        Job job = await server.Jobs.Run(Compared);
        using HttpClient http = Files(server, job);

        using var zip = new ZipArchive(new MemoryStream(await http.GetByteArrayAsync("results.zip")));

        string[] names = [.. Directory.GetFiles(folder["out"]).Select(Path.GetFileName).Order()];
        string[] charts = [.. Directory.GetFiles(folder["out/charts"]).Select(path => $"charts/{Path.GetFileName(path)}")];
        Assert.Equal(names.Concat(charts).Order(), zip.Entries.Select(entry => entry.FullName).Order());
        foreach (string name in names)
        {
            string alone = await http.GetStringAsync(name);
            using var packed = new StreamReader(zip.GetEntry(name).Open());
            Assert.Equal(alone, await packed.ReadToEndAsync());

            // The other files name the job and its silo.
            if (name.EndsWith(".csv", StringComparison.Ordinal))
            {
                Assert.Equal(File.ReadAllText(folder[$"out/{name}"]), alone);
            }
        }
    }

    [Fact]
    public async Task A_download_reads_no_result_that_its_file_does_not_need()
    {
        Job job = await server.Jobs.Run($"{Compared}\nseed: 5");
        using HttpClient http = Files(server, job);
        string effects = await http.GetStringAsync("effects.csv");
        string parameters = await http.GetStringAsync("parameters.csv");

        // Without the second arm's result, only what reads it can fail.
        using var store = SqliteDatabase.Open(server.Folder["data"]);
        JsonNode manifest = JsonNode.Parse((await new JobStore(store).ReadDocuments(job.Id))!.Manifest);
        string second = (string)manifest["Arms"][1]["Computation"];
        await store.Write(durable: true, sql => sql.Execute("DELETE FROM chunks WHERE computation = @0", second));

        Assert.Equal(effects, await http.GetStringAsync("effects.csv"));
        Assert.Equal(parameters, await http.GetStringAsync("parameters.csv"));
        foreach (string absent in new[] { "forecast.csv", "nothing.txt" })
        {
            using HttpResponseMessage reply = await http.GetAsync(absent);
            Assert.Equal(HttpStatusCode.NotFound, reply.StatusCode);
            Assert.Contains("no-such-result-file", await reply.Content.ReadAsStringAsync());
        }

        // Half a file must not pass for the whole.
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetStringAsync("bands.csv"));
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetByteArrayAsync("results.zip"));
    }

    [Fact]
    public async Task Long_names_come_in_messages_that_a_default_client_takes_and_that_join_to_the_whole()
    {
        // A swept arm is named after all its quantities, here in 20 kB.
        string[] names = [.. Enumerable.Range(100, 100).Select(i => $"{new string('p', 190)}{i}")];
        ScenarioSource source = JobCalls.Source(
            $"model: m.yaml\ntime: {{ days: 1 }}\nmeasures: {{ x: final(X) }}\nsweep:\n  r: range(1, 220, 1)\n"
                + string.Concat(names.Select(name => $"  {name}: [2]\n"))
        );
        source.Files["m.yaml"] =
            $"parameters: {{ r: 1, {string.Join(", ", names.Select(name => $"{name}: 1"))} }}\ncompartments: {{ X: {{}} }}\n"
            + $"flows: {{ f: {{ to: X, rate: r + {string.Join(" + ", names)} }} }}";
        Job job = await server.Jobs.Await(await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = source }));

        List<ResultPart> sent = await server.Jobs.Results(job);
        List<ResultPart> joined = await server.Jobs.ReadResults(job, kinds: "", CancellationToken.None).ToListAsync();

        Assert.Equal(ResultPart.PartOneofCase.Rest, sent[1].PartCase);
        Assert.NotEmpty(sent[0].Overview.Levels);
        Assert.Equal((221, 221), (joined[0].Overview.Arms.Count, joined[0].Overview.ArmDetails.Count));
        Assert.Equal(2 * 220, joined.Sum(part => part.Effects?.Rows.Count));

        // JSON has no limit, so there the overview is whole.
        using var http = new HttpClient();
        string line = await http.GetStringAsync($"{server.HttpUrl}/v1/jobs/{job.Id}/results?only=overview");
        Assert.Equal(JsonParser.Default.Parse<ResultPart>(line), joined[0]);
    }

    [Fact]
    public void Many_members_of_a_long_named_arm_and_a_fit_with_many_samples_are_divided()
    {
        var members = new MemberRows { Columns = { "x" } };
        string arm = new('a', 1_000);
        members.Rows.AddRange(Enumerable.Range(0, 9_000).Select(i => new MemberRow { Arm = arm, Member = i }));
        var fit = new FitResults { Observes = "cases", Fitted = { new CountRow { Count = 3 } } };
        fit.Forecast.AddRange(Enumerable.Repeat(new CountRow { Samples = { new double[2_000] } }, 400));

        MemberRows[] rows = [.. MessageSizes.Divide(members)];
        ResultPart[] parts = [.. MessageSizes.Divide(new ResultPart { Fit = fit }, isSizeLimited: true)];

        Assert.All<IMessage>([.. rows, .. parts], message => Assert.InRange(message.CalculateSize(), 1, 4 << 20));
        Assert.Equal(members.Rows, rows.SelectMany(part => part.Rows));
        Assert.All(rows, part => Assert.Equal(["x"], part.Columns));
        parts[0].Fit.MergeFrom([.. parts.Skip(1).SelectMany(part => part.Rest)]);
        Assert.Equal(fit, parts[0].Fit);
    }

    [Fact]
    public async Task Streams_that_are_not_read_fit_in_a_small_heap_and_go_on_where_they_stopped()
    {
        // Twenty copies of the result would not fit.
        await using var small = new Server { Variables = [("DOTNET_GCHeapHardLimit", "0x24000000")] };
        await small.InitializeAsync();
        Job job = await small.Jobs.Run(Long);
        List<GrpcChannel> channels = [.. Enumerable.Range(0, 20).Select(_ => GrpcChannel.ForAddress(small.GrpcUrl))];
        var calls = channels.ConvertAll(channel =>
            new JobService.JobServiceClient(channel).StreamResults(new StreamResultsRequest { Id = job.Id })
        );
        foreach (AsyncServerStreamingCall<ResultPart> call in calls)
        {
            Assert.True(await call.ResponseStream.MoveNext());
        }

        Assert.NotEmpty(await small.Jobs.Results(await small.Jobs.Run("model: outbreak")));
        int rows = 0;
        await foreach (ResultPart part in calls[0].ResponseStream.ReadAllAsync())
        {
            foreach (SeriesRow row in part.Series?.Rows ?? [])
            {
                Assert.True((row.Member * 1_000) + row.Day == rows++);
            }
        }

        Assert.Equal(1_000_000, rows);
        channels.ForEach(channel => channel.Dispose());
        Assert.DoesNotContain("OutOfMemory", small.Process.ErrorsSoFar);
    }

    [Fact]
    public async Task A_reply_that_is_not_read_is_broken_off_after_the_timeout()
    {
        await using var strict = new Server { Variables = [("ZIKA_READ_TIMEOUT_SECONDS", "0.5")] };
        await strict.InitializeAsync();
        Job job = await strict.Jobs.Run(Long);
        using HttpClient http = Files(strict, job);
        using var call = strict.Jobs.StreamResults(new StreamResultsRequest { Id = job.Id });
        using HttpResponseMessage file = await http.GetAsync("series.csv", HttpCompletionOption.ResponseHeadersRead);
        using HttpResponseMessage json = await http.GetAsync("../results", HttpCompletionOption.ResponseHeadersRead);

        // Once every buffer is full the server has nothing to do but wait.
        await Child.Until(async () =>
        {
            TimeSpan before = strict.Process.ProcessorTime;
            await Task.Delay(TimeSpan.FromSeconds(2));
            return strict.Process.ProcessorTime - before < TimeSpan.FromMilliseconds(80);
        });

        await Task.Delay(TimeSpan.FromSeconds(1));

        await Assert.ThrowsAsync<RpcException>(async () => await call.ResponseStream.ReadAllAsync().CountAsync());
        await Assert.ThrowsAsync<HttpRequestException>(() => file.Content.CopyToAsync(Stream.Null));
        await Assert.ThrowsAsync<HttpRequestException>(() => json.Content.CopyToAsync(Stream.Null));
        Assert.DoesNotContain("\"LogLevel\":\"Error\"", strict.Process.ErrorsSoFar);
    }

    [Fact]
    public async Task Large_requests_that_arrive_at_once_are_some_answered_and_some_told_to_retry()
    {
        await using var small = new Server { Variables = [("DOTNET_GCHeapHardLimit", "0x24000000")] };
        await small.InitializeAsync();
        var request = new ValidateScenarioRequest { Source = JobCalls.Source("model: outbreak") };
        request.Source.RawFiles["unused.csv"] = ByteString.CopyFrom(new byte[15_000_000]);

        StatusCode[] outcomes = await Task.WhenAll(Enumerable.Range(0, 40).Select(_ => Send()));

        Assert.Equal([StatusCode.OK, StatusCode.ResourceExhausted], outcomes.Distinct().Order());
        Assert.Equal(StatusCode.OK, await Send());

        async Task<StatusCode> Send()
        {
            try
            {
                await small.Jobs.ValidateScenarioAsync(request);
                return StatusCode.OK;
            }
            catch (RpcException error)
            {
                return error.StatusCode;
            }
        }
    }

    private static HttpClient Files(Server server, Job job) =>
        new() { BaseAddress = new Uri($"{server.HttpUrl}/v1/jobs/{job.Id}/files/") };
}
