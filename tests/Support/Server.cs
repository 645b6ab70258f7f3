using System.Text.RegularExpressions;
using Grpc.Core;
using Grpc.Net.Client;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Support;

/// <summary><c>zika serve</c> on free ports, shared by a class of tests.</summary>
public sealed partial class Server : IAsyncLifetime
{
    internal TempFolder Folder { get; } = new();

    internal (string Name, string Value)[] Variables { get; set; } = [];

    internal Child Process { get; private set; }

    internal string GrpcUrl { get; private set; }

    internal string HttpUrl { get; private set; }

    internal GrpcChannel Channel { get; private set; }

    internal JobService.JobServiceClient Jobs => new(Channel);

    /// <summary>Also starts it again, on the same store, after it was stopped.</summary>
    public async ValueTask InitializeAsync()
    {
        Process?.Dispose();
        Channel?.Dispose();
        Process = new Child(
            Child.ZikaPath,
            ["serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data", "data"],
            Folder.Path,
            Variables
        );
        MatchCollection urls = Url().Matches(await Process.ReadLine());
        (GrpcUrl, HttpUrl) = (urls[0].Value, urls[1].Value);
        Channel = GrpcChannel.ForAddress(GrpcUrl);
    }

    public ValueTask DisposeAsync()
    {
        Channel?.Dispose();
        Process?.Dispose();
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Url();
}

internal static class JobCalls
{
    public static ScenarioSource Source(string text) =>
        new()
        {
            Document = new Document { Name = "s.yaml", Text = text },
        };

    public static async Task<Job> Submit(this JobService.JobServiceClient jobs, string text, bool noCache = false) =>
        await jobs.SubmitJobAsync(new SubmitJobRequest { Source = Source(text), NoCache = noCache });

    public static async Task<Job> Await(this JobService.JobServiceClient jobs, Job job) =>
        await jobs.WatchJob(new WatchJobRequest { Id = job.Id }, deadline: DateTime.UtcNow + Child.Patience)
            .ResponseStream.ReadAllAsync()
            .LastAsync();

    public static async Task<Job> Run(this JobService.JobServiceClient jobs, string text, bool noCache = false)
    {
        Job job = await jobs.Await(await jobs.Submit(text, noCache));
        Assert.True(job.State == Job.Types.State.Succeeded, job.ToString());
        return job;
    }

    public static async Task<List<ResultPart>> Results(this JobService.JobServiceClient jobs, Job job) =>
        await jobs.StreamResults(new StreamResultsRequest { Id = job.Id }).ResponseStream.ReadAllAsync().ToListAsync();
}
