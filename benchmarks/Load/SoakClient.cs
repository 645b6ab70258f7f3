using System.Net;
using Grpc.Core;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Benchmarks;

internal sealed class SoakTally
{
    public int Right { get; set; }

    public int Different { get; set; }

    public int Lost { get; set; }

    public int Withdrawn { get; set; }

    public int Versions { get; set; }
}

/// <summary>One user, who runs jobs and tracks, changes their mind, and tries again when told to.</summary>
internal sealed class SoakClient(int seed, FaultyCluster cluster, SoakJob[] work, SoakTally tally)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false });

    private readonly Random _random = new(seed);

    private JobService.JobServiceClient Jobs => new(cluster.AnyChannel());

    private TrackService.TrackServiceClient Tracks => new(cluster.AnyChannel());

    public async Task Run(CancellationToken end)
    {
        for (int turn = 0; !end.IsCancellationRequested; turn++)
        {
            SoakJob job = work[_random.Next(work.Length)];
            string name = $"client-{seed}-{turn}";
            try
            {
                await (job.IsFit && _random.Next(3) == 0 ? RunTrack(job, name) : RunJob(job, name));
            }
            catch (Exception error) when (error is RpcException or HttpRequestException or InvalidOperationException)
            {
                Console.WriteLine($"  {name}: {error.Message}");
                Count(() => tally.Lost++);
            }
        }
    }

    private static bool IsPassing(Exception error) =>
        error
            is RpcException { StatusCode: StatusCode.Unavailable or StatusCode.ResourceExhausted }
            or RpcException { Status.DebugException: IOException or HttpRequestException }
            or HttpRequestException { StatusCode: null or HttpStatusCode.ServiceUnavailable };

    private static async Task<T> Persist<T>(Func<Task<T>> call)
    {
        DateTime last = DateTime.UtcNow + Patience;
        while (true)
        {
            try
            {
                return await call();
            }
            catch (Exception error) when (IsPassing(error) && DateTime.UtcNow < last)
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    // A delete that is sent again finds nothing.
    private static async Task Delete<T>(Func<Task<T>> call)
    {
        try
        {
            await Persist(call);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.NotFound) { }
    }

    private async Task RunJob(SoakJob wanted, string name)
    {
        var request =
            new SubmitJobRequest { Source = Workload.Source(wanted.Text), RequestId = name, NoCache = _random.Next(4) > 0 };
        Job job = await Persist(() => Jobs.SubmitJobAsync(request).ResponseAsync);
        int choice = _random.Next(10);
        if (choice < 2)
        {
            await Task.Delay(_random.Next(2_000));
            await (choice == 0 ? Persist(() => Jobs.CancelJobAsync(new() { Id = job.Id }).ResponseAsync) : Task.CompletedTask);
            Count(() => tally.Withdrawn++);
        }
        else
        {
            await AwaitSuccess(job);
            await Compare(job, wanted);
        }

        await Delete(() => Jobs.DeleteJobAsync(new DeleteJobRequest { Id = job.Id }).ResponseAsync);
    }

    // The first version lacks the last count, so the second is the scenario that the embedded run had.
    private async Task RunTrack(SoakJob wanted, string name)
    {
        ScenarioSource source = Workload.Source(wanted.Text);
        string counts = source.Files["cases.csv"];
        source.Files["cases.csv"] = counts[..counts.TrimEnd().LastIndexOf('\n')];
        var create = new CreateTrackRequest { Name = name, Source = source };
        await AwaitSuccess((await Persist(() => Tracks.CreateTrackAsync(create).ResponseAsync)).Version.Job);
        var update = new UpdateTrackRequest { Name = name, Counts = new Document { Name = "cases.csv", Text = counts } };
        Job second = (await Persist(() => Tracks.UpdateTrackAsync(update).ResponseAsync)).Version.Job;
        await AwaitSuccess(second);
        await Compare(second, wanted);
        await Delete(() => Tracks.DeleteTrackAsync(new DeleteTrackRequest { Name = name }).ResponseAsync);
        Count(() => tally.Versions += 2);
    }

    private async Task AwaitSuccess(Job job)
    {
        var request = new WatchJobRequest { Id = job.Id };
        Job ended = await Persist(async () =>
        {
            using AsyncServerStreamingCall<Job> watch = Jobs.WatchJob(request, deadline: DateTime.UtcNow + Patience);
            return await watch.ResponseStream.ReadAllAsync().LastAsync();
        });
        if (ended.State != Job.Types.State.Succeeded)
        {
            throw new InvalidOperationException($"{ended.State}: {ended.Error}");
        }
    }

    private async Task Compare(Job job, SoakJob wanted)
    {
        foreach ((string file, string hash) in wanted.Hashes)
        {
            byte[] bytes = await Persist(() => Http.GetByteArrayAsync($"{cluster.AnyHttpUrl()}/v1/jobs/{job.Id}/files/{file}"));
            if (SoakJob.Hash(bytes) != hash)
            {
                Console.WriteLine($"  {file} differs for {wanted.Text.ReplaceLineEndings("; ")}");
                Count(() => tally.Different++);
                return;
            }
        }

        Count(() => tally.Right++);
    }

    private void Count(Action change)
    {
        lock (tally)
        {
            change();
        }
    }
}
