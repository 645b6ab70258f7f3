using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "A scenario file" };
    private static readonly Option<long?> Members = new("--members")
    {
        Description = "Replaces the scenario's number of members",
        HelpName = "N",
    };
    private static readonly Option<bool> NoCache = new("--no-cache")
    {
        Description = "Compute again, even if an equal run is stored",
    };
    private static readonly Option<bool> Detach = new("--detach") { Description = "Submit the job, print its id, and leave" };

    public static Command Create()
    {
        var command = new Command("run", "Run a scenario, print a summary and write the result files")
        {
            File,
            Delivery.Out,
            Members,
            NoCache,
            Detach,
        };
        command.SetAction(Run);
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        int? members = parsed.GetValue(Members) is < 1 or > Limits.Members
            ? throw new CommandException($"--members must be from 1 to {Wording.Count(Limits.Members)}")
            : (int?)parsed.GetValue(Members);
        if (UserFiles.Check(parsed.GetRequiredValue(File), members) is not var (source, scenario))
        {
            return ExitCode.BadInput;
        }

        bool detach = parsed.GetValue(Detach);
        string folder = detach ? "" : Delivery.PrepareFolder(parsed, scenario.File.Name);
        await using Connection connection = await Connection.Open(new Settings(parsed), expected: source);
        cancellation.ThrowIfCancellationRequested();

        // Not cancellable: a job that was stored must be known here, so that it can be stopped.
        Job job = await connection.Jobs.SubmitJobAsync(
            new SubmitJobRequest
            {
                Source = source,
                NoCache = parsed.GetValue(NoCache),
                RequestId = $"{Guid.NewGuid()}",
            },
            cancellationToken: CancellationToken.None
        );
        if (detach)
        {
            Console.WriteLine(job.Id);
            Console.Error.Write(
                connection.IsEmbedded
                    ? $"No server is named, so the job waits for 'zika jobs watch {job.Id}' or 'zika serve'.\n"
                    : ""
            );
            return ExitCode.Done;
        }

        try
        {
            job = await JobWatcher.Follow(connection.Jobs, job.Id, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            await connection.Jobs.CancelJobAsync(new CancelJobRequest { Id = job.Id }, cancellationToken: CancellationToken.None);
            Console.Error.WriteLine(
                parsed.GetValue(NoCache) ? "Stopped." : "Stopped. The work so far is saved, and the same command resumes it."
            );
            return ExitCode.Interrupted;
        }

        return await Delivery.Deliver(connection, job, folder, showFileNotes: false, cancellation);
    }
}
