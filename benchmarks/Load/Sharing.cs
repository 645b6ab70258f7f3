using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Benchmarks;

/// <summary>What a huge job costs the small ones beside it, and what checking many arms costs.</summary>
internal static class Sharing
{
    private const int Tries = 5;

    private static readonly Dictionary<string, string> Huge = new()
    {
        ["an ensemble"] = $"{Workload.Ensemble}\nmembers: 200000000",
        ["a sweep"] = $"{Workload.Ensemble}\nmembers: 250\nsweep: {{ rho: 'range(0.0001, 1, 0.0001)' }}",
        ["long members"] = $"{Workload.Ensemble}\nmembers: 4096\nsolver: {{ method: rk4, step: 1e-5, max_steps: 100000000 }}",
    };

    public static void Run(Bench bench)
    {
        Arms(bench);
        using var server = Background.Serve(bench);
        using var channel = GrpcChannel.ForAddress(server.FirstAddress());
        Compare(bench, new JobService.JobServiceClient(channel)).GetAwaiter().GetResult();
    }

    private static void Arms(Bench bench)
    {
        IEnumerable<int> links = Enumerable.Range(1, 999);
        string compartments = string.Concat(links.Select(link => $"  X{link}: 0\n"));
        string flows = string.Concat(links.Select(to => $"  f{to}: {{ from: X{to - 1}, to: X{to}, rate: k * X{to - 1} }}\n"));
        bench.Write("chain.yaml", $"parameters: {{ k: 0.1 }}\ncompartments:\n  X0: 100\n{compartments}flows:\n{flows}");
        Measurement[] runs =
            Bench.Medians(("Checking 1,000 arms of 1,000 compartments", Check(1_000)), ("The same with 10,000", Check(10_000)));
        bench.AtMost("Memory in MB", runs[1].Megabytes, 300);
        bench.AtMost("Ten times the arms", runs[1].Seconds / runs[0].Seconds, 10);

        Func<Measurement> Check(int arms)
        {
            string file =
                bench.Write($"arms{arms}.yaml", $"model: chain.yaml\noutputs: [X0]\nsweep: {{ k: 'range(1, {arms}, 1)' }}");
            return () => bench.Time(cores: 2, Bench.Program, "check", file);
        }
    }

    private static async Task Compare(Bench bench, JobService.JobServiceClient jobs)
    {
        await Times(jobs);
        double[] idle = await Times(jobs);
        foreach ((string name, string text) in Huge)
        {
            Job huge = await jobs.SubmitJobAsync(new SubmitJobRequest { Source = Workload.Source(text) });
            await Task.Delay(TimeSpan.FromSeconds(2));
            double[] busy = await Times(jobs);
            (await jobs.GetJobAsync(new GetJobRequest { Id = huge.Id })).Require(Job.Types.State.Running);
            await jobs.DeleteJobAsync(new DeleteJobRequest { Id = huge.Id });
            foreach ((int index, string kind) in Workload.Small.Keys.Index())
            {
                bench.AtMost($"{kind} ({idle[index]:F2} s) beside {name}", busy[index] / idle[index], 5);
            }
        }
    }

    /// <summary>The median seconds of each kind of small job.</summary>
    private static async Task<double[]> Times(JobService.JobServiceClient jobs)
    {
        List<double> medians = [];
        foreach (string text in Workload.Small.Values)
        {
            double[] seconds = new double[Tries];
            for (int attempt = 0; attempt < Tries; attempt++)
            {
                var clock = Stopwatch.StartNew();
                Job job = await jobs.SubmitJobAsync(new SubmitJobRequest { Source = Workload.Source(text), NoCache = true });
                job = await jobs.WatchJob(new WatchJobRequest { Id = job.Id }).ResponseStream.ReadAllAsync().LastAsync();
                seconds[attempt] = clock.Elapsed.TotalSeconds;
                job.Require(Job.Types.State.Succeeded);
            }

            medians.Add(seconds.Order().ElementAt(Tries / 2));
        }

        return [.. medians];
    }
}
