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
    private const int LongestFolderName = 60;

    public static Option<string> Out { get; } =
        new("--out")
        {
            Description = "The folder for the result files; the default is results/ and the scenario's name",
            HelpName = "DIR",
        };

    public static string FolderFor(ParseResult parsed, string name) =>
        parsed.GetValue(Out) ?? Path.Combine("results", FolderName(name));

    public static string PrepareFolder(ParseResult parsed, string name) => Prepare(FolderFor(parsed, name));

    /// <summary>Finds out before the work, not after it, that the files cannot be written.</summary>
    public static string Prepare(string folder)
    {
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
        bool includesFileFindings,
        CancellationToken cancellation,
        TrackHistory? history = null
    )
    {
        RequireSuccess(job);
        RunResults results;
        try
        {
            results = await ResultFiles.Write(connection.Jobs, job, folder, connection.Language, cancellation, history);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(
                $"cannot write the result files: {error.Message} The results are stored; "
                    + $"get them with 'zika jobs fetch {job.Id}'",
                ExitCode.Failed
            );
        }

        Console.Write(RunSummary.Of(results, folder));

        string[] lines =
        [
            .. WarningsToShow(results.Overview, includesFileFindings, isTrack: history is not null),
            .. history?.Scores.Warnings ?? [],
            .. RunWording.Failures(results),
        ];
        foreach (string line in lines)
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

    // Findings with a place in a file were printed when the files were checked. A track shows their warnings again.
    private static IEnumerable<string> WarningsToShow(Overview overview, bool includesFileFindings, bool isTrack)
    {
        foreach ((int index, string line) in overview.Warnings.Index())
        {
            // A server of release 0.1.0 sends no findings.
            Finding? finding = overview.Findings.ElementAtOrDefault(index);
            bool isNew = includesFileFindings || finding is null or { Place.Length: 0 };
            if (isNew || (isTrack && finding?.Severity == Problem.Types.Severity.Warning))
            {
                yield return line;
            }
        }
    }

    // A name is the user's text, and must not lead out of results/.
    private static string FolderName(string name)
    {
        string safe = string.Concat(name.Take(LongestFolderName).Select(SafeLetter)).Trim('.', ' ');
        return safe.Length > 0 ? safe : "scenario";
    }

    private static char SafeLetter(char letter) => char.IsLetterOrDigit(letter) || "-_. ".Contains(letter) ? letter : '_';
}
