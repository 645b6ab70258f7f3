using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ZikaCluster.Benchmarks;

/// <summary>A server that a benchmark has started, and ends.</summary>
internal sealed partial class Background : IDisposable
{
    private readonly Process _process;

    public Background(string program, IEnumerable<string> arguments, IEnumerable<(string Name, string Value)>? variables = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in variables ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    public double Megabytes
    {
        get
        {
            _process.Refresh();
            return HasExited ? 0 : _process.WorkingSet64 / 1e6;
        }
    }

    public static Background Serve(Bench bench) =>
        new(Bench.Program, ["serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data", bench.PathOf("served")]);

    /// <summary>Waits for it to say where it listens.</summary>
    public string FirstAddress() => Address().Match(_process.StandardOutput.ReadLine() ?? "").Value;

    public void Signal(string name)
    {
        using var kill = Process.Start("kill", [$"-{name}", $"{_process.Id}"]);
        kill.WaitForExit();
    }

    public void WaitForExit() => _process.WaitForExit(TimeSpan.FromMinutes(1));

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Address();
}
