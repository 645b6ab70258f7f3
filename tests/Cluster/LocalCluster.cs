using System.Collections.Concurrent;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Cluster;

/// <summary>Three silos of one thread, a gateway, Redis and PostgreSQL, each a real process on loopback.</summary>
internal sealed class LocalCluster(Postgres postgres) : IDisposable
{
    public const string Secret = Postgres.Password;
    private readonly int _redisPort = Ports.Free();
    private readonly int _grpcPort = Ports.Free();
    private readonly List<Child> _started = [];

    public TempFolder Folder { get; } = new();

    public string Database { get; set; } = postgres.NewDatabase();

    /// <summary>More variables for the processes that start from now on.</summary>
    public (string Name, string Value)[] Variables { get; set; } = [];

    /// <summary>The HTTP address of every silo and gateway that has started.</summary>
    public ConcurrentDictionary<Child, string> Urls { get; } = [];

    public string GrpcUrl => $"http://127.0.0.1:{_grpcPort}";

    public string RedisUrl => $"redis://:{Secret}@127.0.0.1:{_redisPort}";

    public Child Redis { get; private set; }

    public Child Gateway { get; private set; }

    public Child[] Silos { get; } = new Child[3];

    public async Task Start(int silos = 3)
    {
        await StartRedis();
        await Task.WhenAll([.. Enumerable.Range(0, silos).Select(StartSilo), StartGateway()]);
    }

    public async Task StartRedis()
    {
        Redis = Track(
            new Child(
                Programs.Require("redis-server"),
                ["--port", $"{_redisPort}", "--bind", "127.0.0.1", "--save", "", "--requirepass", Secret],
                Folder.Path
            )
        );
        await Child.Until(async () => (await Redis.ReadLine()).Contains("Ready to accept"));
    }

    public Task StartSilos() => Task.WhenAll(Silos.Select((_, index) => StartSilo(index)));

    public Task StartSilo(int index) => UntilServing(Silos[index] = NewSilo());

    /// <summary>The build of zika for the processes that start from now on.</summary>
    public string Program { get; set; } = Child.ZikaPath;

    public Child NewSilo()
    {
        string[] ports = ["--silo-port", $"{Ports.Free()}", "--gateway-port", $"{Ports.Free()}"];
        return Zika(["silo", .. ports, "--http", "127.0.0.1:0", "--threads", "1"]);
    }

    public Task StartGateway() =>
        UntilServing(Gateway = Zika("gateway", "--grpc", $"127.0.0.1:{_grpcPort}", "--http", "127.0.0.1:0"));

    public Child Zika(params string[] arguments)
    {
        (string, string)[] variables =
        [
            ("ZIKA_DATABASE", Database),
            ("ZIKA_REDIS", RedisUrl),
            ("ZIKA_TOKEN", Secret),
            ("ZIKA_SERVER", $"127.0.0.1:{_grpcPort}"),
            .. Variables,
        ];
        return Track(new Child(Program, arguments, Folder.Path, variables));
    }

    /// <summary>The silo that holds the job, as its log says.</summary>
    public Child Holder => Silos.First(silo => silo?.ErrorsSoFar.Contains("is running") == true);

    public Task UntilCheckpoint() => Child.Until(() => Holds("SELECT 1 FROM chunks WHERE kind = 'checkpoint'"));

    public Task<bool> HasUnfinishedJob() => Holds("SELECT 1 FROM jobs WHERE ended IS NULL");

    public void Dispose()
    {
        _started.ForEach(child => child.Dispose());
        Folder.Dispose();
    }

    public Child Track(Child child)
    {
        _started.Add(child);
        return child;
    }

    public async Task<bool> Holds(string query)
    {
        using var store = PostgresDatabase.Open(Database);
        return await store.Read(sql => sql.Number(query) is not null);
    }

    private async Task UntilServing(Child server) => Urls[server] = (await server.ReadLine()).Split(' ')[^1];
}
