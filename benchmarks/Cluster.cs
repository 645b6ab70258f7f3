using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Benchmarks;

/// <summary>A local cluster of one-thread silos: scaling, many small jobs, fairness, and the cost of a work item.</summary>
internal sealed class Cluster : IDisposable
{
    // A job of 100 million members has work items of this size. One of 16,384 has 64 whose summaries are as large.
    private const int LargestItem = 262_144;

    // The gateway, PostgreSQL and the merging share the two cores, so a short job shows their fixed cost as well.
    private const int Short = 1_000_000;
    private const int Long = 5_000_000;

    private readonly Process _script;
    private readonly GrpcChannel _channel = GrpcChannel.ForAddress("http://127.0.0.1:7411");
    private readonly JobService.JobServiceClient _jobs;

    private Cluster(int silos)
    {
        _script = Process.Start(
            new ProcessStartInfo("scripts/local-cluster", $"{silos}")
            {
                RedirectStandardOutput = true,
                Environment = { ["ZIKA_THREADS"] = "1" },
            }
        )!;
        _ = _script.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The local cluster did not start.");
        _jobs = new JobService.JobServiceClient(_channel);
        Seconds(members: 300_000, repeats: 1);
    }

    public static void Run(Bench bench)
    {
        (double oneShort, double one) = (0, 0);
        using (var alone = new Cluster(silos: 1))
        {
            (oneShort, one) = (alone.Seconds(Short, Bench.Repeats), alone.Seconds(Long, Bench.Repeats));
        }

        using var cluster = new Cluster(silos: 2);
        double twoShort = cluster.Seconds(Short, Bench.Repeats),
            two = cluster.Seconds(Long, Bench.Repeats),
            perItem = cluster.Seconds(members: 16_384, repeats: 5) / 64;
        var clock = Stopwatch.StartNew();
        int succeeded = Task.WhenAll(Enumerable.Range(0, 50).Select(_ => cluster.CountSuccesses(jobs: 20))).Result.Sum();
        double crowd = clock.Elapsed.TotalSeconds,
            idle = cluster.Seconds(members: 1, repeats: 41);
        Job huge = cluster.Submit(members: 100_000_000).Result;
        Thread.Sleep(2_000);
        double busy = cluster.Seconds(members: 1, repeats: 41);
        cluster._jobs.GetJob(new GetJobRequest { Id = huge.Id }).Require(Job.Types.State.Running);
        cluster._jobs.CancelJob(new CancelJobRequest { Id = huge.Id });

        Console.WriteLine(
            $"  On one silo and on two: {Short:N0} members take {oneShort:F2} s and {twoShort:F2} s, and {Long:N0} take "
                + $"{one:F2} s and {two:F2} s."
        );
        Console.WriteLine(
            $"  One member takes {1e3 * idle:F1} ms, and {1e3 * busy:F1} ms beside a huge job. A work item costs at most "
                + $"{1e3 * perItem:F1} ms."
        );
        Console.WriteLine($"  1,000 small jobs take {crowd:F1} s.");
        bench.AtLeast("Two silos over one, on the longer job", one / two, 1.7);
        bench.AtLeast("Small jobs from 50 clients that succeeded", succeeded, 1_000);
        bench.AtMost("One member beside a huge job, over idle", busy / idle, 5);
        bench.AtLeast("Cores that one job can use", LargestItem * (one / Long) / perItem, 200);
    }

    public void Dispose()
    {
        _channel.Dispose();
        Process.Start("bash", ["-c", $"kill {_script.Id}"]).WaitForExit();
        _script.WaitForExit();
        _script.Dispose();
    }

    private double Seconds(int members, int repeats) =>
        Enumerable
            .Range(0, repeats)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                return Succeeds(members).Result
                    ? clock.Elapsed.TotalSeconds
                    : throw new InvalidOperationException("A job failed.");
            })
            .Order()
            .ElementAt(repeats / 2);

    private async Task<int> CountSuccesses(int jobs)
    {
        int count = 0;
        for (int job = 0; job < jobs; job++)
        {
            count += await Succeeds(members: 16) ? 1 : 0;
        }

        return count;
    }

    private async Task<bool> Succeeds(int members)
    {
        using AsyncServerStreamingCall<Job> call = _jobs.WatchJob(new WatchJobRequest { Id = (await Submit(members)).Id });
        return (await call.ResponseStream.ReadAllAsync().LastAsync()).State == Job.Types.State.Succeeded;
    }

    private async Task<Job> Submit(int members) =>
        await _jobs.SubmitJobAsync(
            new SubmitJobRequest
            {
                Source = new ScenarioSource
                {
                    Document = new Document { Text = await File.ReadAllTextAsync(StandardJob.File) },
                    Members = members,
                },
                NoCache = true,
            }
        );
}
