using Npgsql;

namespace ZikaCluster.Tests.Support;

/// <summary>A private PostgreSQL on loopback. Where none is installed, the tests that ask for a database are skipped.</summary>
public sealed class Postgres : IAsyncLifetime
{
    public const string Password = "a-secret-for-tests";

    private readonly string? _control = Programs.Find("pg_ctl");

    internal int Port { get; } = Ports.Free();

    internal TempFolder Folder { get; } = new();

    public async ValueTask InitializeAsync()
    {
        if (_control is not null)
        {
            await (Environment.IsPrivilegedProcess ? Run("chown", "postgres", Folder.Path) : Task.CompletedTask);
            await Control("init", "-o", "--no-sync -A trust -U zika");
            await Control("start", "-l", Folder["log"], "-o", $"-p {Port} -h 127.0.0.1 -k {Folder.Path}");
        }
    }

    internal string NewDatabase()
    {
        Assert.SkipWhen(_control is null, "PostgreSQL is not installed");
        string name = $"z{Guid.NewGuid():N}";
        Execute($"CREATE DATABASE {name}");
        return $"postgres://zika:{Password}@127.0.0.1:{Port}/{name}?sslmode=disable";
    }

    /// <summary>Runs statements one by one as the administrator, in the server's own database.</summary>
    internal void Execute(params string[] statements)
    {
        using var source = NpgsqlDataSource.Create(
            $"Host=127.0.0.1;Port={Port};Username=zika;Database=postgres;GSS Encryption Mode=Disable"
        );
        foreach (string statement in statements)
        {
            source.CreateCommand(statement).ExecuteNonQuery();
        }
    }

    /// <summary>Writes a file that only the server may read, and returns its path.</summary>
    internal async Task<string> WriteOwnFile(string name, string text)
    {
        string path = Folder.Write(name, text);
        await Run("chmod", "600", path);
        await (Environment.IsPrivilegedProcess ? Run("chown", "postgres", path) : Task.CompletedTask);
        return path;
    }

    internal async Task RestartAsStandby()
    {
        await WriteOwnFile("data/standby.signal", "");
        await Control("restart", "-m", "fast", "-l", Folder["log"]);
    }

    internal Task Promote() => Control("promote");

    /// <summary>As after a crash.</summary>
    internal Task Restart() => Control("restart", "-m", "immediate", "-l", Folder["log"]);

    public async ValueTask DisposeAsync()
    {
        await (_control is null ? Task.CompletedTask : Control("stop", "-m", "immediate"));
        Folder.Dispose();
    }

    // PostgreSQL refuses to run as root.
    private Task Control(params string[] arguments) =>
        Run([
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            _control!,
            "-D",
            Folder["data"],
            .. arguments,
        ]);

    private async Task Run(params string[] command) =>
        (await Child.Run(Programs.Find(command[0]) ?? command[0], command[1..], Folder.Path)).Expect(0);
}
