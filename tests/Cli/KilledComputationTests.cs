using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Cli;

/// <summary>A server is killed in the middle of a computation. The traces of the next one show what it had left to do.</summary>
public sealed class KilledComputationTests
{
    private const int SweptArms = 24;
    private const string Unfinished = "SELECT COUNT(*) FROM computations WHERE failed IS NULL";
    private const string FirstCheckpoint = "SELECT computation, position FROM chunks WHERE kind = 'checkpoint'";

    // Longer than the least time between checkpoints.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1.1);

    [Fact]
    public async Task A_comparison_goes_on_from_its_checkpoint_and_gives_the_same_results()
    {
        await using var whole = new Server();
        await whole.InitializeAsync();
        List<ResultPart> expected = await whole.Jobs.Results(await whole.Jobs.Await(await SubmitSweep(whole)));

        await using var server = new Server { Variables = [("ZIKA_THREADS", "1")] };
        await server.InitializeAsync();
        Job job = await SubmitSweep(server);
        using var store = SqliteDatabase.Open(server.Folder["data"]);
        await Child.Until(() => store.Read(sql => sql.Number(Unfinished) == 1));
        Checkpoint saved = await KillAtCheckpoint(server, store);
        using TraceCollector traces = await Restart(server);
        job = await server.Jobs.Await(job);
        List<ResultPart> results = await server.Jobs.Results(job);
        await Stop(server);

        // With this many members each swept arm is an item, and the last item has the indices.
        Assert.InRange(saved.Position, 1, SweptArms);
        IEnumerable<TracedItem> left = Enumerable.Range(0, SweptArms + 1).Select(
            index => new TracedItem(saved.Computation, index)
        );
        Assert.Equal(left.Skip((int)saved.Position), traces.Items.OrderBy(item => item.Index));
        Assert.Equal((job.TotalMembers, false), (job.ResumedMembers, job.Cached));
        Assert.Contains(results, part => part.Effects is not null);
        Assert.Contains(results, part => part.Sensitivity is not null);
        Assert.Equal(expected, results);
    }

    [Fact]
    public async Task A_backtest_keeps_its_finished_fits_and_goes_on_from_the_checkpoint_of_the_next()
    {
        using var allTraces = new TraceCollector();
        await using var whole = new Server { Variables = allTraces.Variables };
        await whole.InitializeAsync();
        Scores expected = await ScoresOf(Backtest(whole));
        await Stop(whole);

        await using var server = new Server { Variables = [("ZIKA_THREADS", "1")] };
        await server.InitializeAsync();
        using AsyncServerStreamingCall<BacktestProgress> first = Backtest(server);
        while (await first.ResponseStream.MoveNext() && first.ResponseStream.Current.Done == 0) { }

        using var store = SqliteDatabase.Open(server.Folder["data"]);
        Checkpoint saved = await KillAtCheckpoint(server, store);
        List<string> finished = await store.Read(sql =>
            sql.Query(row => row.GetString(0), "SELECT id FROM computations WHERE failed IS NOT NULL")
        );
        using TraceCollector traces = await Restart(server);

        // It is one job, which the server finishes with no one asking. The same request then finds its scores.
        await Child.Until(async () =>
            Assert.Single((await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs).State == Job.Types.State.Succeeded
        );
        Scores scores = await ScoresOf(Backtest(server));
        await Stop(server);

        // A fit's position counts its rounds, and each round has an item 0.
        Dictionary<string, long> left = RoundsOf(allTraces);
        left[saved.Computation] -= saved.Position;
        Assert.NotEmpty(finished);
        Assert.All(finished, fit => Assert.True(left.Remove(fit)));
        Assert.Equal(left, RoundsOf(traces));
        Assert.NotEmpty(scores.Rows);
        Assert.Equal(expected, scores);
    }

    [Fact]
    public async Task A_filter_goes_on_from_its_checkpoint_and_gives_the_same_results()
    {
        IEnumerable<string> weeks = Enumerable.Range(0, 150).Select(
            week => $"{new DateOnly(2023, 1, 1).AddDays(7 * week):O},{30 + (week % 9)}\n"
        );
        var request = new ForecastRequest
        {
            Counts = new Document { Text = $"date,cases\n{string.Concat(weeks)}" },
            Population = 2_000_000,
            FitKeys = "particles: 8192",
        };
        await using var whole = new Server();
        await whole.InitializeAsync();
        List<ResultPart> expected = await whole.Jobs.Results(
            await whole.Jobs.Await((await whole.Jobs.ForecastAsync(request)).Job)
        );

        await using var server = new Server { Variables = [("ZIKA_THREADS", "1")] };
        await server.InitializeAsync();
        Job job = (await server.Jobs.ForecastAsync(request)).Job;
        using var store = SqliteDatabase.Open(server.Folder["data"]);
        Checkpoint saved = await KillAtCheckpoint(server, store);
        using TraceCollector traces = await Restart(server);
        List<ResultPart> results = await server.Jobs.Results(await server.Jobs.Await(job));
        await Stop(server);

        // Its rounds end at these stages, and one more runs the histories.
        int roundsLeft = 1 + ((int[])[52, 104, 146, 150]).Count(stage => stage > saved.Position);
        Assert.Equal(roundsLeft, RoundsOf(traces)[saved.Computation]);
        Assert.All(expected.Concat(results).Where(part => part.Fit is not null), part => part.Fit.Diagnostics.Silos.Clear());
        Assert.Equal(expected.Skip(1), results.Skip(1));
    }

    private static async Task<Job> SubmitSweep(Server server)
    {
        ScenarioSource source = JobCalls.Source(
            $$"""
            model: m.yaml
            parameters: { rate: "uniform(1, 2)" }
            time: { days: 1 }
            members: 65536
            sweep: { boost: [{{string.Join(", ", Enumerable.Range(2, SweptArms))}}] }
            sensitivity: prcc
            """
        );
        source.Files["m.yaml"] = """
            parameters: { rate: 1, boost: 1 }
            compartments: { X: {} }
            flows: { fill: { to: X, rate: rate * boost } }
            measures: { a: final(X), b: final(X)^2, c: final(X)^3, d: sqrt(final(X)) }
            """;
        return await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = source });
    }

    private static AsyncServerStreamingCall<BacktestProgress> Backtest(Server server)
    {
        ScenarioSource source = JobCalls.Source(File.ReadAllText(Repository.PathOf("examples/tracking/past.yaml")));
        source.Files["all-cases.csv"] = File.ReadAllText(Repository.PathOf("examples/tracking/all-cases.csv"));
        var request = new BacktestRequest
        {
            Source = source,
            EveryDays = 63,
            FirstDate = "2026-03-28",
        };
        return new TrackService.TrackServiceClient(server.Channel).Backtest(request, deadline: DateTime.UtcNow + Child.Patience);
    }

    private static async Task<Scores> ScoresOf(AsyncServerStreamingCall<BacktestProgress> call) =>
        (await call.ResponseStream.ReadAllAsync().LastAsync()).Scores;

    private static Dictionary<string, long> RoundsOf(TraceCollector traces) =>
        traces.Items.GroupBy(item => item.Computation).ToDictionary(
            all => all.Key, all => all.LongCount(item => item.Index == 0)
        );

    // Checkpoints go by the clock. Pausing the server brings one about, however fast the machine would finish the work.
    private static async Task<Checkpoint> KillAtCheckpoint(Server server, SqliteDatabase store)
    {
        await Child.Until(async () =>
        {
            if (await Saved() is not null)
            {
                return true;
            }

            server.Process.Signal("STOP");
            await Task.Delay(Pause);
            server.Process.Signal("CONT");
            return false;
        });
        server.Process.Signal("KILL");
        (await server.Process.Finish()).Expect(137);
        return (await Saved())!;

        Task<Checkpoint?> Saved() =>
            store.Read(
                sql => sql.Query(row => new Checkpoint(row.GetString(0), row.GetInt64(1)), FirstCheckpoint).SingleOrDefault()
            );
    }

    private static async Task<TraceCollector> Restart(Server server)
    {
        var traces = new TraceCollector();
        server.Variables = traces.Variables;
        await server.InitializeAsync();
        return traces;
    }

    // It sends its last traces as it stops.
    private static async Task Stop(Server server)
    {
        server.Process.Signal("TERM");
        (await server.Process.Finish()).Expect(0);
    }

    private sealed record Checkpoint(string Computation, long Position);
}
