using System.Diagnostics;
using System.Globalization;

namespace ZikaCluster.Benchmarks;

/// <summary>Twenty clients on a cluster that has a fault every minute. SOAK_MINUTES changes how long.</summary>
internal static class Soak
{
    private const int Clients = 20;

    // Time to warm up, and to fill the caches.
    private const double UnsettledShare = 0.25;

    public static void Run(Bench bench)
    {
        string minutes = Environment.GetEnvironmentVariable("SOAK_MINUTES") ?? "20";
        Drive(bench, TimeSpan.FromMinutes(int.Parse(minutes, CultureInfo.InvariantCulture))).GetAwaiter().GetResult();
    }

    private static async Task Drive(Bench bench, TimeSpan length)
    {
        SoakJob[] work = [.. SoakJob.All(bench)];
        using var cluster = new FaultyCluster();
        using var end = new CancellationTokenSource(length);
        var tally = new SoakTally();
        Task clients = Task.WhenAll(
            Enumerable.Range(0, Clients).Select(seed => new SoakClient(seed, cluster, work, tally).Run(end.Token))
        );
        Task<List<(double Gateway, double Silo)>> memory = WatchMemory(cluster, end.Token);
        var clock = Stopwatch.StartNew();
        for (int minute = 1; minute < length.TotalMinutes; minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(Math.Max(0, minute - clock.Elapsed.TotalMinutes)));
            Console.WriteLine($"  Minute {minute}, after {tally.Right} jobs: {await Task.Run(cluster.NextFault)}");
        }

        await clients;
        Console.WriteLine($"  {tally.Right} jobs ended right. {tally.Withdrawn} were cancelled or deleted.");
        bench.AtLeast("Versions of tracks", tally.Versions, 1);
        bench.AtMost("Jobs lost or failed", tally.Lost, 0);
        bench.AtMost("Jobs with other bytes than the embedded run", tally.Different, 0);
        bench.AtMost("Processes that ended by themselves", cluster.Crashes, 0);
        JudgeGrowth(bench, "gateway", [.. (await memory).Select(sample => sample.Gateway)]);
        JudgeGrowth(bench, "silo", [.. (await memory).Select(sample => sample.Silo)]);
    }

    private static async Task<List<(double Gateway, double Silo)>> WatchMemory(FaultyCluster cluster, CancellationToken end)
    {
        List<(double, double)> samples = [];
        while (!end.IsCancellationRequested)
        {
            samples.Add(cluster.MegabytesOfSurvivors);
            await Task.Delay(TimeSpan.FromSeconds(2), CancellationToken.None);
        }

        return samples;
    }

    private static void JudgeGrowth(Bench bench, string process, double[] megabytes)
    {
        int quarter = (int)(UnsettledShare * megabytes.Length);
        double early = megabytes[quarter..(2 * quarter)].Average();
        double late = megabytes[^quarter..].Average();
        bench.AtMost($"A {process}'s last quarter ({late:F0} MB) over its second", late / early, 1.15);
    }
}
