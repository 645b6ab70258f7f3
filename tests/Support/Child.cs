using System.Collections.Concurrent;
using System.Diagnostics;

namespace ZikaCluster.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"exit code {ExitCode}, not {exitCode}\n{Output}\n{Errors}");
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}

/// <summary>A real process, which is killed if the test leaves it running.</summary>
internal sealed class Child : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private readonly Process _process;
    private readonly Task<string> _errors;
    private readonly ConcurrentQueue<string> _errorsSoFar = [];

    public Child(string program, IEnumerable<string> arguments, string folder, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            string setting in start.Environment.Keys.Where(name => name.StartsWith("ZIKA_", StringComparison.Ordinal)).ToList()
        )
        {
            start.Environment.Remove(setting);
        }

        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _errors = CollectErrors();
    }

    public static string ZikaPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "zika.exe" : "zika");

    /// <summary>Starts the tool in a folder, with its store there.</summary>
    public static Child Zika(TempFolder folder, params string[] arguments) =>
        new(ZikaPath, arguments, folder.Path, ("ZIKA_DATA", folder["data"]));

    public static async Task<Outcome> RunZika(TempFolder folder, params string[] arguments)
    {
        using Child child = Zika(folder, arguments);
        return await child.Finish();
    }

    public static async Task<Outcome> Run(string program, IEnumerable<string> arguments, string folder)
    {
        using var child = new Child(program, arguments, folder);
        return await child.Finish();
    }

    /// <summary>Polls for something that another process brings about.</summary>
    public static async Task Until(Func<Task<bool>> condition)
    {
        using var timeout = new CancellationTokenSource(Patience);
        while (!await condition())
        {
            await Task.Delay(25, timeout.Token);
        }
    }

    /// <summary>Fails unless such a line comes on standard error.</summary>
    public Task UntilLogged(Func<string, bool> isWanted) => Until(() => Task.FromResult(ErrorsSoFar.Split('\n').Any(isWanted)));

    public async Task<string> ReadLine() =>
        await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience) ?? throw new IOException(await _errors);

    public async Task<Outcome> Finish()
    {
        string output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Outcome(_process.ExitCode, output, await _errors);
    }

    public bool HasExited => _process.HasExited;

    public TimeSpan ProcessorTime
    {
        get
        {
            _process.Refresh();
            return _process.TotalProcessorTime;
        }
    }

    public string ErrorsSoFar => string.Concat(_errorsSoFar);

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "signals need a Unix");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private async Task<string> CollectErrors()
    {
        char[] buffer = new char[4096];
        for (int count; (count = await _process.StandardError.ReadAsync(buffer)) > 0;)
        {
            _errorsSoFar.Enqueue(new string(buffer, 0, count));
        }

        return ErrorsSoFar;
    }
}
