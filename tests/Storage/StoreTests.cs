using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Storage;

/// <summary>What every kind of database must do.</summary>
public abstract class StoreTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2026, 1, 4, 12, 0, 0, TimeSpan.Zero);
    private readonly Func<Database> _open;
    private readonly Database _database;
    private readonly JobStore _jobs;
    private readonly ComputationStore _computations;

    private protected StoreTests(Func<Database> open)
    {
        _open = open;

        // Several processes may meet a new store at once.
        Database[] opened = [.. Enumerable.Range(0, 4).Select(_ => Task.Run(open)).ToList().Select(opening => opening.Result)];
        Array.ForEach(opened[1..], database => database.Dispose());
        _database = opened[0];
        (_jobs, _computations) = (new JobStore(_database), new ComputationStore(_database));
    }

    protected abstract string MarkAsNewer { get; }

    [Fact]
    public async Task A_job_added_twice_keeps_its_first_form()
    {
        await Add("a", "c");
        await _jobs.Add(Row("a") with { Name = "second" }, new JobDocuments("other", "other"), []);

        Assert.Equal(Row("a"), await _jobs.Find("a"));
        Assert.Equal(new JobDocuments("request", "manifest"), await _jobs.ReadDocuments("a"));
    }

    [Fact]
    public async Task A_job_that_has_ended_stays_as_it_ended()
    {
        await Add("a", "c");

        Assert.True(await _jobs.Update("a", new JobProgress(JobState.Cancelled, Done: 3), Noon));
        Assert.False(await _jobs.Update("a", new JobProgress(JobState.Running, Done: 4), Noon));
        Assert.Equal(
            Row("a") with
            {
                Ended = Noon,
                Progress = new JobProgress(JobState.Cancelled, Done: 3),
            },
            await _jobs.Find("a")
        );
    }

    [Fact]
    public async Task Success_also_ends_the_unfinished_jobs_with_the_same_work()
    {
        await Add("killed", "c");
        await Add("other", "d");
        await Add("again", "c");

        await _jobs.Update("again", new JobProgress(JobState.Succeeded), Noon);

        Assert.Equal(["other"], await _jobs.ListUnfinished());
    }

    [Fact]
    public async Task Pages_pass_over_no_job_made_in_the_same_instant()
    {
        await Task.WhenAll(Add("a", "c"), Add("b", "c"), Add("c", "c"));

        Assert.Equal(["c", "b"], (await _jobs.List(2, after: null)).Select(job => job.Id));
        Assert.Equal(["a"], (await _jobs.List(2, (Noon, "b"))).Select(job => job.Id));
    }

    [Fact]
    public async Task The_furthest_checkpoint_is_kept_until_the_result_replaces_it()
    {
        await Add("a", "c");
        await _computations.SaveCheckpoint("c", Chunk(2, 20), [Chunk(0, 1)]);
        await _computations.SaveCheckpoint("c", Chunk(5, 50), [Chunk(256, 2)]);
        await _computations.SaveCheckpoint("c", Chunk(3, 30), [Chunk(0, 1)]);
        Assert.Equal(50, (await _computations.ReadCheckpoint("c"))!.Data.Span[0]);
        Assert.Empty(await _computations.FindFinished(["key-c"]));

        await _computations.Finish("c", new byte[] { 9 }, failed: 4, [Chunk(512, 3)]);
        await _computations.SaveCheckpoint("c", Chunk(6, 60), []);

        Assert.Null(await _computations.ReadCheckpoint("c"));
        Assert.Equal([9], await _computations.ReadResult("c"));
        Assert.Equal(4, await _computations.FindFailed("c"));
        Assert.Equal("c", (await _computations.FindFinished(["key-c"]))["key-c"]);
        Assert.Equal([256L, 512], (await _computations.ReadMembers("c", 300, 513)).Select(chunk => chunk.Position));
    }

    [Fact]
    public async Task A_result_goes_with_the_last_job_that_uses_it()
    {
        await Add("a", "c");
        await Add("b", "c");
        await _computations.Finish("c", new byte[] { 9 }, 0, []);

        Assert.True(await _jobs.Delete("a"));
        Assert.NotNull(await _computations.ReadResult("c"));
        Assert.True(await _jobs.Delete("b"));
        await _computations.Finish("c", new byte[] { 9 }, 0, []);

        Assert.Null(await _computations.ReadResult("c"));
        Assert.False(await _jobs.Delete("b"));
    }

    [Fact]
    public async Task Of_rival_versions_one_is_stored_with_its_job_and_a_track_never_expires()
    {
        var tracks = new TrackStore(_database);
        Task<bool> AddVersion(int number, string job, string? former) =>
            tracks.Add(
                new VersionRow("t", number, "{}", Row(job)),
                former,
                new JobDocuments("", ""),
                [new Computation("c", "c")]
            );

        Assert.Single(await Task.WhenAll(AddVersion(1, "a", null), AddVersion(1, "b", null)), isStored => isStored);
        string first = (await tracks.Versions("t")).Single().Job.Id;
        Assert.Single(await Task.WhenAll(AddVersion(2, "c", first), AddVersion(2, "d", first)), isStored => isStored);
        await _jobs.Update(first, new JobProgress(JobState.Succeeded), Noon);

        Assert.Equal((2, 2), ((await tracks.List(9, after: "")).Single().Number, (await _jobs.List(9, after: null)).Count));
        Assert.Empty(await _jobs.ListEndedBefore(Noon.AddDays(1)));
        Assert.True(await tracks.Delete("t"));
        Assert.Empty(await _jobs.List(9, after: null));
    }

    [Fact]
    public async Task A_store_from_a_newer_release_is_refused_untouched()
    {
        await Add("a", "c");
        await _database.Write(durable: true, sql => sql.Execute(MarkAsNewer));

        Assert.Contains("schema 999", Assert.Throws<StoreException>(_open).Message);

        // A refusal leaves the mark and the rows in place.
        Assert.Contains("schema 999", Assert.Throws<StoreException>(_open).Message);
        Assert.Equal(Row("a"), await _jobs.Find("a"));
    }

    public virtual void Dispose()
    {
        _database.Dispose();
        GC.SuppressFinalize(this);
    }

    private static JobRow Row(string id) =>
        new(id, "Robert'); DROP TABLE jobs; --", 10, Noon, null, new JobProgress(JobState.Queued));

    private static Chunk Chunk(long position, byte content) => new(position, new[] { content });

    private Task Add(string id, string computation) =>
        _jobs.Add(Row(id), new JobDocuments("request", "manifest"), [new Computation(computation, $"key-{computation}")]);
}
