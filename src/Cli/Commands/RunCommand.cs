using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;

namespace ZikaCluster.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "A scenario file" };
    private static readonly Option<bool> Detach = new("--detach") { Description = "Submit the job, print its id, and leave" };

    public static Command Create()
    {
        var command = new Command("run", "Run a scenario, print a summary and write the result files")
        {
            File,
            Delivery.Out,
            SharedOptions.Members,
            SharedOptions.NoCache,
            Detach,
        };
        command.SetAction(Run);
        return command;
    }

    public static SubmitJobRequest RequestFor(ScenarioSource source, ParseResult parsed) =>
        new() { Source = source, NoCache = parsed.GetValue(SharedOptions.NoCache) };

    /// <summary>Submits a job, follows it, and hands over its results.</summary>
    public static async Task<int> RunToEnd(
        Connection connection, SubmitJobRequest request, string folder, CancellationToken cancellation
    )
    {
        Job job = await Submit(connection, request, cancellation);
        try
        {
            job = await JobWatcher.Follow(connection.Jobs, job.Id, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            await connection.Jobs.CancelJobAsync(new CancelJobRequest { Id = job.Id }, cancellationToken: CancellationToken.None);
            Console.Error.WriteLine(
                request.NoCache ? "Stopped." : "Stopped. The work so far is saved, and the same command resumes it."
            );
            return ExitCode.Interrupted;
        }

        return await Delivery.Deliver(connection, job, folder, includesFileFindings: false, cancellation);
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        CheckedSource? expected = UserFiles.Check(parsed.GetRequiredValue(File), SharedOptions.MembersOf(parsed));
        if (expected is not (var source, { } scenario, _))
        {
            return ExitCode.BadInput;
        }

        bool detach = parsed.GetValue(Detach);
        string folder = detach ? "" : Delivery.PrepareFolder(parsed, scenario.File.Name);
        await using Connection connection = await Connection.Open(new Settings(parsed), expected);
        SubmitJobRequest request = RequestFor(source, parsed);
        if (!detach)
        {
            return await RunToEnd(connection, request, folder, cancellation);
        }

        Job job = await Submit(connection, request, cancellation);
        Console.WriteLine(job.Id);
        if (connection.IsEmbedded)
        {
            Console.Error.WriteLine($"No server is named, so the job waits for 'zika jobs watch {job.Id}' or 'zika serve'.");
        }

        return ExitCode.Done;
    }

    private static async Task<Job> Submit(Connection connection, SubmitJobRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        request.RequestId = $"{Guid.NewGuid()}";

        // Not cancellable: a job that was stored must be known here, so that it can be stopped.
        return await connection.Jobs.SubmitJobAsync(request, cancellationToken: CancellationToken.None);
    }
}
