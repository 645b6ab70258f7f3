using Grpc.Core;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Support;

internal static class JobCalls
{
    public static ScenarioSource Source(string text) =>
        new()
        {
            Document = new Document { Name = "s.yaml", Text = text },
        };

    public static async Task<Job> Submit(this JobService.JobServiceClient jobs, string text) =>
        await jobs.SubmitJobAsync(new SubmitJobRequest { Source = Source(text) });

    public static async Task<Job> Await(this JobService.JobServiceClient jobs, Job job) =>
        await jobs.WatchJob(new WatchJobRequest { Id = job.Id }, deadline: DateTime.UtcNow + Child.Patience)
            .ResponseStream.ReadAllAsync()
            .LastAsync();

    public static async Task<Job> Run(this JobService.JobServiceClient jobs, string text)
    {
        Job job = await jobs.Await(await jobs.Submit(text));
        Assert.True(job.State == Job.Types.State.Succeeded, job.ToString());
        return job;
    }

    public static async Task<List<ResultPart>> Results(this JobService.JobServiceClient jobs, Job job) =>
        await jobs.StreamResults(new StreamResultsRequest { Id = job.Id }, deadline: DateTime.UtcNow + Child.Patience)
            .ResponseStream.ReadAllAsync()
            .ToListAsync();
}
