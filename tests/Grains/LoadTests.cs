using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

/// <summary>A server of one thread and half a gigabyte, under users who ask too much, too often or all at once.</summary>
public sealed class LoadTests : IAsyncLifetime
{
    private const string Small = "model: outbreak\nparameters: { beta_h: 'uniform(0.2, 0.5)' }\nmembers: 50";
    private const string Sweep = "model: outbreak\nsweep: { rho: 'range(0.0001, 1, 0.0001)' }";

    private const string OneLongMember = """
        model: outbreak
        time: { days: 900 }
        solver: { method: rk4, step: 1e-5, max_steps: 100000000 }
        sweep: { rho: 'range(0.01, 0.2, 0.01)' }
        """;

    private readonly Server _server = new() { Variables = [("ZIKA_THREADS", "1"), ("DOTNET_GCHeapHardLimit", "0x20000000")] };

    private JobService.JobServiceClient Jobs => _server.Jobs;

    public ValueTask InitializeAsync() => _server.InitializeAsync();

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task Every_one_of_ten_thousand_arms_of_a_large_model_is_checked()
    {
        IEnumerable<int> links = Enumerable.Range(1, 999);
        ScenarioSource source = JobCalls.Source("model: m.yaml\noutputs: [X0]\nsweep: { k: 'range(0.0001, 1, 0.0001)' }");
        source.Files["m.yaml"] = "parameters: { k: { value: 0.1, max: 0.99995 } }\ncompartments:\n  X0: 100\n"
            + string.Concat(links.Select(link => $"  X{link}: 0\n"))
            + "flows:\n"
            + string.Concat(links.Select(link => $"  f{link}: {{ from: X{link - 1}, to: X{link}, rate: k * X{link - 1} }}\n"));

        ValidateScenarioResponse found = await Jobs.ValidateScenarioAsync(new ValidateScenarioRequest { Source = source });

        Assert.Contains("k is 1, but must be at most 0.99995", Assert.Single(found.Problems).Message.Replace("'", ""));
    }

    [Fact]
    public async Task Sweeps_that_come_and_go_leave_no_memory_behind_and_each_end_is_logged()
    {
        Job last = null;
        for (int seed = 0; seed < 8; seed++)
        {
            last = await Jobs.Submit($"{Sweep}\nseed: {seed}");
            await Jobs.DeleteJobAsync(new DeleteJobRequest { Id = last.Id });
        }

        await Jobs.Run(Small);

        await _server.Process.UntilLogged(line => line.Contains("is cancelled") && line.Contains($"\"JobId\":\"{last.Id}\""));
        await _server.Process.UntilLogged(line => line.Contains("is deleted") && line.Contains($"\"JobId\":\"{last.Id}\""));
    }

    [Fact]
    public async Task What_can_never_fit_is_refused_and_what_fits_alone_waits_its_turn()
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(() => Jobs.Submit(Bands(days: 11_110, seed: 0)));
        Job[] jobs = await Task.WhenAll(Enumerable.Range(0, 12).Select(seed => Jobs.Submit(Bands(days: 500, seed))));

        Job small = await Jobs.Await(await Jobs.Submit(Small));
        Job[] ended = await Task.WhenAll(jobs.Select(Jobs.Await));

        Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
        Assert.Contains("of the silo's limit of 512 MB; use fewer rows", refusal.Status.Detail);
        Assert.All(ended, job => Assert.Equal((Job.Types.State.Succeeded, ""), (job.State, job.Error)));
        Assert.True(small.EndTime < ended.Max(job => job.EndTime), "the small job waited for all the large ones");
    }

    [Theory]
    [InlineData(OneLongMember)]
    [InlineData($"{Sweep}\nparameters: {{ beta_h: 'uniform(0.2, 0.5)' }}\nmembers: 250")]
    public async Task Jobs_of_every_kind_and_size_pass_a_huge_one(string huge)
    {
        ScenarioSource fit = JobCalls.Source(File.ReadAllText(Repository.PathOf("examples/tracking/town.yaml")));
        fit.Files["cases.csv"] = File.ReadAllText(Repository.PathOf("examples/tracking/cases.csv"));
        Job first = await Jobs.Submit(huge);

        await Jobs.Run(Small.Replace("50", "2001"));
        Job fitted = await Jobs.Await(await Jobs.SubmitJobAsync(new SubmitJobRequest { Source = fit }));

        Assert.Equal(Job.Types.State.Succeeded, fitted.State);
        Assert.Equal(Job.Types.State.Cancelled, (await Jobs.CancelJobAsync(new CancelJobRequest { Id = first.Id })).State);
    }

    [Fact]
    public async Task A_request_id_is_good_for_one_request_only()
    {
        var request = new SubmitJobRequest { Source = JobCalls.Source(Small), RequestId = "once" };
        Job first = await Jobs.SubmitJobAsync(request);
        SubmitJobRequest[] others = [request.Clone(), request.Clone(), request.Clone()];
        others[0].Source.Document.Text += "\nseed: 1";
        others[1].Source.Members = 7;
        others[2].Source.Files["more.csv"] = "day,x\n0,1";

        foreach (SubmitJobRequest other in others)
        {
            var refusal = await Assert.ThrowsAsync<RpcException>(async () => await Jobs.SubmitJobAsync(other));
            Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
            Assert.Contains("already made a job from another request", refusal.Status.Detail);
        }

        Assert.Equal(first.Id, (await Jobs.SubmitJobAsync(request)).Id);
    }

    [Fact]
    public async Task A_job_under_which_the_silo_keeps_dying_fails_and_an_orderly_stop_is_not_held_against_it()
    {
        Job job = await Jobs.Submit(OneLongMember);
        using var store = SqliteDatabase.Open(_server.Folder["data"]);
        foreach ((string signal, int starts) in new[] { ("TERM", 1), ("KILL", 1), ("KILL", 2), ("KILL", 3), ("KILL", 4) })
        {
            await Child.Until(() => store.Read(sql => sql.Number("SELECT starts FROM jobs") == starts));
            _server.Process.Signal(signal);
            await _server.Process.Finish();
            Assert.Equal(signal == "TERM" ? 0 : starts, await store.Read(sql => sql.Number("SELECT starts FROM jobs")));
            await _server.InitializeAsync();
        }

        job = await Jobs.Await(job);

        Assert.Equal((Job.Types.State.Failed, "job-kills-its-silo"), (job.State, job.Failure.Code));
        await Jobs.Run(Small);
    }

    private static string Bands(int days, int seed) =>
        $"model: outbreak\nparameters: {{ beta_h: 'uniform(0.2, 0.5)' }}\nmembers: 2000\ntime: {{ days: {days} }}\nseed: {seed}";
}
