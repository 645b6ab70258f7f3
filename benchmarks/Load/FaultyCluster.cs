using System.Diagnostics;
using Grpc.Net.Client;

namespace ZikaCluster.Benchmarks;

/// <summary>
/// Three silos and two gateways on loopback, with the heaps that the manifests' limits give. No fault touches the first silo
/// or the first gateway, so that a leak would show in them.
/// </summary>
internal sealed class FaultyCluster : IDisposable
{
    private const string Database = "postgres://zika@127.0.0.1:7432/postgres";

    // .NET takes three quarters of a container's limit.
    private const long SiloHeap = 6L << 30;
    private const long GatewayHeap = 3L << 29;

    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(15);

    private readonly string _data;
    private readonly Background _redis;
    private readonly Background[] _silos;
    private readonly Background[] _gateways;
    private readonly GrpcChannel[] _channels =
        [GrpcChannel.ForAddress("http://127.0.0.1:7420"), GrpcChannel.ForAddress("http://127.0.0.1:7421")];
    private int _faults;
    private int _earlierCrashes;
    private int _silosStarted;

    public FaultyCluster()
    {
        _data = Command(["mktemp", "-d"]).Trim();
        PgCtl("init", "-o", "--no-sync -A trust -U zika");
        StartPostgres();
        _redis = new Background("redis-server", ["--port", "7479", "--bind", "127.0.0.1", "--save", "", "--loglevel", "warning"]);
        _silos = [StartSilo(), StartSilo(), StartSilo()];
        _gateways = [StartGateway(0), StartGateway(1)];
    }

    /// <summary>Those seen before each fault, and any since the last.</summary>
    public int Crashes => _earlierCrashes + _silos.Concat(_gateways).Count(server => server.HasExited);

    public (double Gateway, double Silo) MegabytesOfSurvivors => (_gateways[0].Megabytes, _silos[0].Megabytes);

    public GrpcChannel AnyChannel() => _channels[Random.Shared.Next(_channels.Length)];

    public string AnyHttpUrl() => $"http://127.0.0.1:{7430 + Random.Shared.Next(_gateways.Length)}";

    /// <summary>Brings about a fault, mends it, and says what it was.</summary>
    public string NextFault()
    {
        _earlierCrashes = Crashes;
        (string Name, Action Cause)[] faults =
        [
            ("a silo was killed", () => Replace("KILL", 1)),
            ("the database was read-only", MakeReadOnly),
            ("a gateway was killed", ReplaceGateway),
            ("a silo was stopped", () => Replace("TERM", 2)),
            ("the database was killed", RestartPostgres),
            ("two silos of three were killed", () => Replace("KILL", 1, 2)),
            ("a silo froze", Freeze),
        ];
        (string name, Action cause) = faults[_faults++ % faults.Length];
        cause();
        return name;
    }

    public void Dispose()
    {
        IDisposable[] all = [.. _channels, .. _gateways, .. _silos, _redis];
        Array.ForEach(all, one => one.Dispose());
        PgCtl("stop", "-m", "immediate");
        Directory.Delete(_data, recursive: true);
    }

    private static Background StartZika(long heap, params string[] arguments)
    {
        (string, string)[] variables =
        [
            ("ZIKA_DATABASE", Database),
            ("ZIKA_REDIS", "127.0.0.1:7479"),
            ("ZIKA_THREADS", "1"),
            ("DOTNET_GCHeapHardLimit", $"0x{heap:x}"),
        ];
        var server = new Background(Bench.Program, arguments, variables);
        server.FirstAddress();
        return server;
    }

    private static Background StartGateway(int index) =>
        StartZika(GatewayHeap, "gateway", "--grpc", $"127.0.0.1:{7420 + index}", "--http", $"127.0.0.1:{7430 + index}");

    // PostgreSQL refuses to run as root.
    private static string Command(string[] command)
    {
        command = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--", .. command] : command;
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, WorkingDirectory = "/" };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{string.Join(' ', command)} failed");
    }

    private static void SetReadOnly(string value)
    {
        string[] statements = [$"ALTER SYSTEM SET default_transaction_read_only = {value}", "SELECT pg_reload_conf()"];
        Command(["psql", Database, "-c", statements[0], "-c", statements[1]]);
    }

    private static void MakeReadOnly()
    {
        SetReadOnly("on");
        Thread.Sleep(Outage);
        SetReadOnly("off");
    }

    private Background StartSilo()
    {
        int number = _silosStarted++;
        string[] ports = ["--silo-port", $"{11111 + number}", "--gateway-port", $"{30000 + number}"];
        return StartZika(SiloHeap, ["silo", .. ports, "--http", "127.0.0.1:0"]);
    }

    private void Replace(string signal, params int[] silos)
    {
        Array.ForEach(silos, silo => _silos[silo].Signal(signal));
        foreach (int silo in silos)
        {
            _silos[silo].WaitForExit();
            _silos[silo].Dispose();
            _silos[silo] = StartSilo();
        }
    }

    private void Freeze()
    {
        _silos[1].Signal("STOP");
        Thread.Sleep(Outage);
        Replace("KILL", 1);
    }

    private void ReplaceGateway()
    {
        _gateways[1].Dispose();
        _gateways[1] = StartGateway(1);
    }

    private void RestartPostgres()
    {
        PgCtl("stop", "-m", "immediate");
        Thread.Sleep(Outage);
        StartPostgres();
    }

    private void StartPostgres() => PgCtl("start", "-l", $"{_data}/log", "-o", $"-p 7432 -h 127.0.0.1 -k {_data}");

    private void PgCtl(params string[] arguments)
    {
        string program = Path.Combine(Directory.GetDirectories("/usr/lib/postgresql").Max()!, "bin/pg_ctl");
        Command([program, "--silent", "-D", $"{_data}/data", .. arguments]);
    }
}
