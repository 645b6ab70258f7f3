using System.CommandLine;
using System.Globalization;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

internal static class JobsCommand
{
    private static readonly Argument<string> Id = new("ID") { Description = "A job's id, from 'zika jobs list'" };

    public static Command Create() =>
        new("jobs", "Follow submitted work")
        {
            new Command("list", "List the jobs, newest first").Connected(List),
            new Command("watch", "Show a job's progress until it ends") { Id }.Connected(Watch),
            new Command("cancel", "Stop a job, keeping its work so far") { Id }.Connected(Cancel),
            new Command("fetch", "Wait for a job, then write its result files") { Id, Delivery.Out }.Connected(Fetch),
            new Command("delete", "Remove a job and its results") { Id }.Connected(Delete),
        };

    private static async Task<int> List(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        List<Job> jobs = [];
        var request = new ListJobsRequest { PageSize = 1_000 };
        do
        {
            ListJobsResponse page = await connection.Jobs.ListJobsAsync(request, cancellationToken: cancellation);
            jobs.AddRange(page.Jobs);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        string table = TextLayout.Table(["id", "name", "state", "members", "submitted"], jobs.Select(RowOf));
        Console.Write(jobs.Count == 0 ? "There are no jobs.\n" : table);
        return ExitCode.Done;

        static string[] RowOf(Job job)
        {
            DateTimeOffset submitted = job.CreateTime.ToDateTimeOffset().ToLocalTime();
            string time = submitted.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
            return [job.Id, job.Name, Keywords.Of(job.State), MembersOf(job), time];
        }
    }

    private static async Task<int> Watch(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        Job job = await JobWatcher.Follow(connection.Jobs, parsed.GetRequiredValue(Id), cancellation);
        Console.WriteLine(StateOf(job));
        Delivery.RequireSuccess(job);
        return job.FailedMembers > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    private static async Task<int> Cancel(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        Console.WriteLine(
            StateOf(
                await connection.Jobs.CancelJobAsync(
                    new CancelJobRequest { Id = parsed.GetValue(Id) },
                    cancellationToken: cancellation
                )
            )
        );
        return ExitCode.Done;
    }

    private static async Task<int> Fetch(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        Job job = await JobWatcher.Follow(connection.Jobs, parsed.GetRequiredValue(Id), cancellation);
        Delivery.RequireSuccess(job);
        return await Delivery.Deliver(
            connection,
            job,
            Delivery.PrepareFolder(parsed, job.Name),
            includesFileFindings: true,
            cancellation
        );
    }

    private static async Task<int> Delete(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        await connection.Jobs.DeleteJobAsync(new DeleteJobRequest { Id = parsed.GetValue(Id) }, cancellationToken: cancellation);
        Console.WriteLine($"Job {parsed.GetValue(Id)} is deleted.");
        return ExitCode.Done;
    }

    private static string StateOf(Job job) => $"Job {job.Id} ({job.Name}): {Keywords.Of(job.State)}; members: {MembersOf(job)}.";

    private static string MembersOf(Job job) =>
        (job.DoneMembers < job.TotalMembers ? $"{Wording.Count(job.DoneMembers)} of " : "")
        + Wording.Count(job.TotalMembers)
        + (job.FailedMembers > 0 ? $", {Wording.Count(job.FailedMembers)} failed" : "")
        + (job.Cached ? ", cached" : "");
}
