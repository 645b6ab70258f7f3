using System.Diagnostics;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.Hosting;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Benchmarks;

/// <summary>
/// What a small run costs, from the command line and on a running server, beside an Orleans silo that does nothing.
/// </summary>
internal static class SmallRuns
{
    public const string EmptySiloArgument = "empty-silo";
    private const int RoundTrips = 61;

    public static void RunEmptySilo()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        using IHost host = builder.UseOrleans(silo => silo.UseLocalhostClustering()).Build();
        host.Start();
        host.StopAsync().Wait();
    }

    public static void Run(Bench bench)
    {
        Measurement[] runs = Bench.Medians(
            ("Starting and stopping an empty silo", () => bench.Time(cores: 2, Environment.ProcessPath!, EmptySiloArgument)),
            ("The standard job with 1,000 members", bench.Zika(StandardJob.File, cores: 2, "--members", "1000"))
        );
        using (var server = Background.Serve(bench))
        {
            using var channel = GrpcChannel.ForAddress(server.FirstAddress());
            var jobs = new JobService.JobServiceClient(channel);
            (double fresh, double cached) = (RoundTrip(jobs, noCache: true), RoundTrip(jobs, noCache: false));
            Console.WriteLine(
                $"  On a running server, with every result streamed back: {1e3 * fresh:F1} ms, and {1e3 * cached:F1} ms from the cache."
            );
            bench.AtMost("The command over the empty silo", runs[1].Seconds / runs[0].Seconds, 1.5);
            bench.AtMost("The server over the command", fresh / runs[1].Seconds, 0.1);
            bench.AtMost("The cache over the command", cached / runs[1].Seconds, 0.02);
        }

        Models.Scenarios.Arm large = Bench.Resolve(bench.Write("large.yaml", Towns.Scenario(bench, compartments: 200)));
        var clock = Stopwatch.StartNew();
        _ = new CompiledArm(large);
        bench.AtMost("Compiling 200 compartments, over the empty silo", clock.Elapsed.TotalSeconds / runs[0].Seconds, 1);
    }

    private static double RoundTrip(JobService.JobServiceClient jobs, bool noCache)
    {
        var request = new SubmitJobRequest
        {
            Source = new ScenarioSource
            {
                Document = new Document { Text = File.ReadAllText(StandardJob.File) },
                Members = 1_000,
            },
            NoCache = noCache,
        };
        return Enumerable.Range(0, RoundTrips).Select(_ => Once().Result).Order().ElementAt(RoundTrips / 2);

        async Task<double> Once()
        {
            var clock = Stopwatch.StartNew();
            Job job = await jobs.SubmitJobAsync(request);
            await jobs.WatchJob(new WatchJobRequest { Id = job.Id }).ResponseStream.ReadAllAsync().LastAsync();
            await jobs.StreamResults(new StreamResultsRequest { Id = job.Id }).ResponseStream.ReadAllAsync().LastAsync();
            return clock.Elapsed.TotalSeconds;
        }
    }
}
