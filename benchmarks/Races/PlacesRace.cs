using System.Diagnostics;
using System.Runtime.InteropServices;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>The model places at several sizes, beside the same loops in C++ under Boost.odeint.</summary>
internal sealed class PlacesRace(Bench bench, int towns)
{
    private const int Kept = 8;
    private const int Weeks = 52;
    private const int DrawsTimed = 64;
    private const int LargestCountry = 5_570;

    private readonly Country _country = new(towns);

    public static void Run(Bench bench)
    {
        string source = Path.GetFullPath("benchmarks/peers/places.cpp");
        bench.Time(cores: 2, "g++", "-O3", "-march=native", "-ffast-math", source, "-o", "places");
        foreach ((int towns, int members) in new[] { (100, 50_000), (1_000, 5_000), (LargestCountry, 1_000) })
        {
            new PlacesRace(bench, towns).Race(members);
        }

        Measurement[] runs = Bench.Medians(RunOf(LargestCountry / 10), RunOf(LargestCountry));
        bench.AtMost("5,570 places, 1,000 members: megabytes", runs[1].Megabytes, 1_000);
        bench.AtMost("ten times the places: time", runs[1].Seconds / runs[0].Seconds, 12);
        bench.AtMost("ten times the places: memory", runs[1].Megabytes / runs[0].Megabytes, 12);

        (string, Func<Measurement>) RunOf(int towns) =>
            ($"{towns} places, 1,000 members, two cores", bench.Zika(new Country(towns).WriteScenario(bench), cores: 2));
    }

    /// <summary>The mean over members of the worst miss in any week, as a share of the peak.</summary>
    private static double ErrorOf(double[] rows, double[] reference)
    {
        double sum = 0;
        foreach ((double[] found, double[] known) in rows.Chunk(Weeks).Zip(reference.Chunk(Weeks)))
        {
            sum += found.Zip(known, (a, b) => Math.Abs(a - b)).Max() / known.Max();
        }

        return sum / Kept;
    }

    private void Race(int members)
    {
        string scenario = _country.WriteScenario(bench);
        double[] ours = SolveHere(scenario);
        double[] reference = Peer(Kept, rtol: 1e-11).Rows;
        double error = ErrorOf(ours, reference);
        double loose = Contest.MatchingTolerance(rtol => ErrorOf(Peer(Kept, rtol).Rows, reference), error);

        int timed = DrawsTimed * Math.Max(1, members / 1_000);
        Measurement[] runs = Bench.Medians(
            (
                $"{towns} places, {members} members, error {error:0.0e0}",
                bench.Zika(scenario, cores: 1, "--members", $"{members}")
            ),
            (
                $"Boost.odeint's loop for as many, rtol {loose:0.0e0}",
                () => new(Peer(timed, loose).Seconds * members / timed, 0, "")
            )
        );
        bench.AtLeast($"{towns} places: times as fast", runs[1].Seconds / runs[0].Seconds, 2.5);
    }

    /// <summary>Gives the first members' weekly cases, and leaves the draws for the peer.</summary>
    private double[] SolveHere(string scenario)
    {
        var clock = Stopwatch.StartNew();
        Arm arm = Bench.Resolve(scenario);
        double reading = clock.Elapsed.TotalSeconds;
        var batch = new Batch(new CompiledArm(arm));
        Console.WriteLine($"  {towns} places: {reading:F2} s to read, {clock.Elapsed.TotalSeconds - reading:F2} s to compile");

        List<double> draws = [];
        List<double> rows = [];
        foreach (Member member in batch.RunAll(0, DrawsTimed, CancellationToken.None))
        {
            draws.Add(batch.Scalars(member)[0]);
            rows.AddRange(batch.Output(member, 0)[1..]);
        }

        bench.Write("country", _country.ForPeer(draws));
        return [.. rows.Take(Kept * Weeks)];
    }

    private (double Seconds, double[] Rows) Peer(int members, double rtol)
    {
        string output = bench.Time(cores: 1, "./places", "country", $"{members}", Models.Text.Wording.Exact(rtol), "rows").Output;
        return (Bench.Number(output), [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(bench.PathOf("rows")).AsSpan())]);
    }
}
