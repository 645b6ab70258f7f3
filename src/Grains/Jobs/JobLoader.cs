using Microsoft.Extensions.Logging;
using ZikaCluster.Engine;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>A job's documents, with the room in memory that they take.</summary>
internal sealed record LoadedJob(string Request, JobManifest Manifest, IDisposable Room);

/// <summary>Reads a stored job once there is room for it, and plans it again if another build planned it.</summary>
internal sealed partial class JobLoader(IJobStore store, JobPlanner planner, MemoryBudget memory, ILogger<JobLoader> logger)
{
    /// <summary>Null if the job is gone.</summary>
    public async Task<LoadedJob?> Load(string id, CancellationToken cancellation)
    {
        IDisposable room = await memory.ForJob(await store.DocumentBytes(id), cancellation);
        LoadedJob? job = null;
        try
        {
            if (await store.ReadDocuments(id) is { } documents)
            {
                JobManifest manifest = StoredJson.Read<JobManifest>(documents.Manifest);
                manifest = manifest.Engine == EngineVersion.Id ? manifest : await Replan(id, documents.Request, manifest);
                job = new LoadedJob(documents.Request, manifest, room);
            }

            return job;
        }
        finally
        {
            if (job is null)
            {
                room.Dispose();
            }
        }
    }

    private async Task<JobManifest> Replan(string id, string request, JobManifest former)
    {
        PreparedJob plan = await planner.Plan(id, request, useCache: true);
        JobManifest manifest = plan.Manifest;
        if (await store.Find(id) is { Progress.State: JobState.Running })
        {
            LogRestarted(id, former.Engine, manifest.Engine);
            Finding finding = Findings.JobRestarted($"{former.Release}+{former.Engine}", $"{manifest.Release}+{manifest.Engine}");
            manifest = manifest with { Restart = finding };
        }

        await store.Replan(id, StoredJson.Write(manifest), manifest.TotalMembers, plan.Computations);
        return manifest;
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} starts afresh, since the build {From} began it and this is {To}")]
    private partial void LogRestarted(string jobId, string from, string to);
}
