using System.Diagnostics;
using Grpc.Core;
using Spectre.Console;
using ZikaCluster.Api.V1;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Terminal;

/// <summary>Follows a job to its end, with a progress bar if someone is there to see it.</summary>
internal static class JobWatcher
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static Task<Job> Follow(JobService.JobServiceClient jobs, string id, CancellationToken cancellation) =>
        Console.IsErrorRedirected ? Await(jobs, id, cancellation) : WatchWithBar(jobs, id, cancellation);

    public static Task<Job> Await(JobService.JobServiceClient jobs, string id, CancellationToken cancellation) =>
        Watch(jobs, id, show: null, cancellation);

    private static Task<Job> WatchWithBar(JobService.JobServiceClient jobs, string id, CancellationToken cancellation) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn { Width = 30 },
                new PercentageColumn(),
                new RemainingTimeColumn(),
                new TaskDescriptionColumn()
            )
            .StartAsync(progress =>
            {
                ProgressTask bar = progress.AddTask("starting");
                return Watch(jobs, id, Show, cancellation);

                void Show(Job job)
                {
                    (bar.MaxValue, bar.Value) = (job.TotalMembers, job.DoneMembers);
                    bar.Description =
                        job.Activity.Length > 0
                            ? job.Activity
                            : $"{Wording.Count(job.DoneMembers)} of {Wording.Count(job.TotalMembers)} members";
                }
            });

    private static async Task<Job> Watch(
        JobService.JobServiceClient jobs,
        string id,
        Action<Job>? show,
        CancellationToken cancellation
    )
    {
        bool hasHeard = false;
        for (long lastHeard = Stopwatch.GetTimestamp(); ; await Task.Delay(RetryDelay, cancellation))
        {
            try
            {
                using AsyncServerStreamingCall<Job> call = jobs.WatchJob(
                    new WatchJobRequest { Id = id },
                    cancellationToken: cancellation
                );
                await foreach (Job job in call.ResponseStream.ReadAllAsync(cancellation))
                {
                    show?.Invoke(job);
                    (lastHeard, hasHeard) = (Stopwatch.GetTimestamp(), true);
                    if (job.State >= Job.Types.State.Succeeded)
                    {
                        return job;
                    }
                }
            }
            catch (RpcException error) when (IsWorthRetrying(error) && Stopwatch.GetElapsedTime(lastHeard) < Patience)
            {
                // The job goes on while its gateway or its silo is replaced.
            }
        }

        // A server that has never been reached is more likely a wrong address.
        bool IsWorthRetrying(RpcException error) =>
            error.Status.DebugException is null
                ? error.StatusCode == StatusCode.Unavailable
                : hasHeard && !cancellation.IsCancellationRequested;
    }
}
