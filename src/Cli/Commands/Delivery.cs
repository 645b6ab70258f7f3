using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Files;

namespace ZikaCluster.Cli.Commands;

/// <summary>Hands an ended job's results to the user: the files, the summary and the exit code.</summary>
internal static class Delivery
{
    public static Option<string> Out { get; } =
        new("--out")
        {
            Description = "The folder for the result files; the default is results/ and the scenario's name",
            HelpName = "DIR",
        };

    /// <summary>Finds out before the work, not after it, that the files cannot be written.</summary>
    public static string PrepareFolder(ParseResult parsed, string name)
    {
        string folder = parsed.GetValue(Out) ?? Path.Combine("results", FolderName(name));
        try
        {
            using var trial = new ResultFolder(folder);
            trial.Create("trial");
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException($"cannot write to the folder '{folder}': {error.Message} Choose another with --out");
        }
    }

    public static async Task<int> Deliver(
        Connection connection,
        Job job,
        string folder,
        bool showFileNotes,
        CancellationToken cancellation,
        TrackHistory? history = null
    )
    {
        RequireSuccess(job);
        RunResults results;
        try
        {
            results = await ResultFiles.Write(connection.Jobs, job, folder, cancellation, history);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(
                $"cannot write the result files: {error.Message} The results are stored; get them with 'zika jobs fetch {job.Id}'",
                ExitCode.Failed
            );
        }

        Console.Write(RunSummary.Of(results, folder));

        // A warning from the run starts with that word; one from a file starts with its place.
        IEnumerable<string> warnings = results.Overview.Warnings.Where(text =>
            showFileNotes
            || text.StartsWith("warning: ", StringComparison.Ordinal)
            || (history is not null && text.Contains(": warning: ", StringComparison.Ordinal))
        );
        foreach (string line in warnings.Concat(history?.Scores.Warnings ?? []).Concat(RunWording.Failures(results)))
        {
            Console.Error.WriteLine(line);
        }

        return results.Overview.Failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    public static void RequireSuccess(Job job)
    {
        if (job.State != Job.Types.State.Succeeded)
        {
            throw new CommandException(
                job.State == Job.Types.State.Cancelled
                    ? $"job {job.Id} was cancelled; run its scenario again to resume"
                    : $"job {job.Id} failed: {job.Error}",
                ExitCode.Failed
            );
        }
    }

    // A name is the user's text, and must not lead out of results/.
    private static string FolderName(string name) =>
        string.Concat(
                name.Take(60).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or ' ' ? letter : '_')
            )
            .Trim('.', ' ')
            is { Length: > 0 } safe
            ? safe
            : "scenario";
}
