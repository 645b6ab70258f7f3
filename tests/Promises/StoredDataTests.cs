using System.Text.Json.Nodes;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Promises;

/// <summary>
/// What one release stored opens whole in every later one. The stores are never made again; stores/record adds a release's.
/// </summary>
public sealed class StoredDataTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private static readonly string Stores = Repository.PathOf("tests/Promises/stores");
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Stores).Select(path => Path.GetFileName(path)).Where(name => Version.TryParse(name, out _))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_releases_SQLite_file_opens_whole(string release)
    {
        Directory.CreateDirectory(_folder["data"]);
        File.Copy($"{Stores}/{release}/{SqliteDatabase.FileName}", _folder[$"data/{SqliteDatabase.FileName}"]);

        await AssertWhole(release);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_releases_PostgreSQL_dump_opens_whole(string release)
    {
        string url = postgres.NewDatabase();
        (
            await Child.Run(
                Programs.Require("psql"),
                [url, "--quiet", "-v", "ON_ERROR_STOP=1", "-f", $"{Stores}/{release}/postgres.sql"],
                _folder.Path
            )
        ).Expect(0);

        await AssertWhole(release, "--database", url);
    }

    public void Dispose() => _folder.Dispose();

    private async Task AssertWhole(string release, params string[] store)
    {
        string[][] jobs =
        [
            .. (await Zika("jobs", "list"))
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];
        Assert.Equal(
            ["job succeeded", "track succeeded", "track succeeded", "waiting"],
            jobs.Select(job => job[1] == "waiting" ? job[1] : $"{job[1]} {job[2]}").Order()
        );

        await Zika("jobs", "fetch", jobs.Single(job => job[1] == "job")[0], "--out", "job");
        await Zika("track", "show", "kept", "--version", "1", "--out", "version-1");
        await Zika("track", "show", "kept", "--out", "version-2");
        foreach (string file in Directory.GetFiles($"{Stores}/{release}", "*.csv", SearchOption.AllDirectories))
        {
            (string folder, string name) = (Path.GetDirectoryName(file)!, Path.GetFileName(file));
            var (then, now) = (Results.Table(folder, name), Results.Table(_folder[Path.GetFileName(folder)], name));
            Assert.Equal(then.Count, now.Count);
            Assert.All(then.Zip(now), rows => Assert.Empty(rows.First.Except(rows.Second)));
        }

        // The first release stored no codes.
        JsonNode finding = Results.Record(_folder["version-2"])["findings"]!.AsArray().Last()!;
        Assert.StartsWith("the posterior of dispersion presses", (string)finding["text"]!);
        Assert.Equal(release == "0.1.0" ? "" : "posterior-at-prior-bound", (string)finding["code"]!);

        await Zika("jobs", "fetch", jobs.Single(job => job[1] == "waiting")[0], "--out", "waiting");
        Near.Equal(2 * 14, Results.Table(_folder["waiting"], "series.csv")[^1].Number("X"), 1e-12);
        Assert.Matches(
            @"3 +\S+ \S+ +2026-02-21 +7 +175 +1 +0 +succeeded",
            await Zika("track", "update", "kept", _folder.Write("more.csv", "date,cases\n2026-02-15,20"))
        );

        async Task<string> Zika(params string[] arguments) =>
            (await _folder.Zika([.. arguments, .. store])).Output;
    }
}
