using System.Diagnostics;
using System.Globalization;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Benchmarks;

internal sealed record Measurement(double Seconds, double Megabytes, string Output);

/// <summary>Times whole processes, and keeps the score against their targets.</summary>
internal sealed class Bench : IDisposable
{
    public const int Repeats = 3;
    private readonly string _folder = Directory.CreateTempSubdirectory("zika-bench-").FullName;

    public static string Processor =>
        File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1]
            .Trim()
        ?? "An unknown processor";

    public static string Program { get; } = Path.GetFullPath("artifacts/zika/zika");

    /// <summary>The folder of the published counts, which are not ours to ship.</summary>
    public static string RealData => Environment.GetEnvironmentVariable("REAL_DATA") ?? "";

    public int Missed { get; private set; }

    public string Results => PathOf("results");

    public static Arm Resolve(string file) =>
        ScenarioResolver
            .Resolve(
                Read(file),
                name => Read(Path.Combine(Path.GetDirectoryName(file)!, name)),
                new Adjustments(),
                new ProblemList()
            )!
            .Baseline;

    public string PathOf(string name) => Path.Combine(_folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>A run on so many cores and no others, so that "per core" counts the silo and the store as well.</summary>
    public Func<Measurement> Zika(string scenario, int cores, params string[] more) => Command(cores, ["run", scenario, .. more]);

    /// <summary>The same for any command that writes results. It starts with an empty store.</summary>
    public Func<Measurement> Command(int cores, params string[] arguments) =>
        () =>
        {
            string data = PathOf("data");
            Measurement measurement = Time(
                cores,
                [Program, .. arguments, "--data", data, "--out", Results, "--threads", $"{cores}"]
            );
            Directory.Delete(data, recursive: true);
            return measurement;
        };

    public Measurement Time(int cores, params string[] command)
    {
        string memory = PathOf("memory.txt");
        var start = new ProcessStartInfo(
            "/usr/bin/time",
            ["-f", "%M", "-o", memory, "taskset", "-c", $"0-{cores - 1}", .. command]
        )
        {
            WorkingDirectory = _folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new Measurement(clock.Elapsed.TotalSeconds, Number(File.ReadAllText(memory)) * 1024 / 1e6, output)
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}");
    }

    /// <summary>The runs take turns, so that a slow spell of the machine falls on all of them.</summary>
    public static Measurement[] Medians(params (string Label, Func<Measurement> Run)[] runs)
    {
        Measurement[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => runs.Select(run => run.Run()).ToArray())];
        Measurement[] medians =
        [
            .. runs.Select((_, run) => rounds.Select(round => round[run]).OrderBy(one => one.Seconds).ElementAt(Repeats / 2)),
        ];
        foreach (((string label, _), Measurement median) in runs.Zip(medians))
        {
            Console.WriteLine($"  {label,-58}{median.Seconds,8:F2} s{median.Megabytes,7:F0} MB");
        }

        return medians;
    }

    /// <summary>One of the last run's result files.</summary>
    public Dictionary<string, string>[] Table(string name)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(Results, name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public void AtLeast(string what, double value, double target) => Judge(what, value, $"at least {target}", value >= target);

    public void AtMost(string what, double value, double target) => Judge(what, value, $"at most {target}", value <= target);

    public void Within(string what, double value, double low, double high) =>
        Judge(what, value, $"from {low} to {high}", value >= low && value <= high);

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static SourceFile Read(string file) => new(file, File.ReadAllText(file));

    private void Judge(string what, double value, string target, bool isMet)
    {
        Missed += isMet ? 0 : 1;
        Console.WriteLine($"  {what,-58}{value,8:G4}   {target}: {(isMet ? "met" : "MISSED")}");
    }
}
