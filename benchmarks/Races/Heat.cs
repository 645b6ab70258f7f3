using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Benchmarks.Races;

/// <summary>One case of the race, at the processor's full width or with AVX-512 turned off.</summary>
internal sealed record Heat(Bench Bench, string Name, string Scenario, int Members)
{
    private const string WidthSwitch = "DOTNET_EnableAVX512";

    private readonly string _file = Bench.Write("race.yaml", Scenario);

    public Contest Contest { get; } = new(Bench, Bench.Resolve(Bench.PathOf("race.yaml")));

    public bool IsNarrow { get; init; }

    public void Against(string peerName, string[] peer, double target, params string[] methods)
    {
        // The error is that of the run which is timed, since precision may depend on the number of members.
        List<double> ours = [OurSeconds()];
        double error = Contest.ErrorOf(OurRows());
        if (error is not < 1e-3)
        {
            throw new InvalidOperationException(
                $"We and the peers do not solve the same problem in '{Name}': the error is {error}."
            );
        }

        // We and the peer take turns, so that a slow spell of the machine falls on both.
        Showing best = Contest.Best(peer, error, methods);
        List<double> theirs = [best.Seconds];
        while (ours.Count < Bench.Repeats)
        {
            ours.Add(OurSeconds());
            theirs.Add(Contest.Repeat(best));
        }

        string label = IsNarrow ? $"{Name} without AVX-512" : Name;
        Console.WriteLine(
            $"\n  {label}, {Members:N0} members: ours {1e6 * Median(ours):F2} ({error:0.0e0}); "
                + $"{peerName} {1e6 * Median(theirs):F1} ({best.Error:0.0e0}; {best.Method}, rtol {best.Rtol:0.0e0})"
        );
        Bench.AtLeast($"Speed over {peerName}'s", Median(theirs) / Median(ours), target);
    }

    private static double Median(List<double> rounds) => rounds.Order().ElementAt(rounds.Count / 2);

    private double OurSeconds()
    {
        Environment.SetEnvironmentVariable(WidthSwitch, IsNarrow ? "0" : null);
        double seconds = Bench.Zika(_file, cores: 1, "--members", $"{Members}")().Seconds;
        Environment.SetEnvironmentVariable(WidthSwitch, null);
        return seconds / Members;
    }

    private double[] OurRows()
    {
        Arm arm = Bench.Resolve(_file);
        IEnumerable<Dictionary<string, string>> rows = Bench.Table("series.csv").Take(ModelInC.Kept * arm.Days.Length);
        return [.. rows.SelectMany(row => arm.Outputs.Select(output => Bench.Number(row[output.Name])))];
    }
}
