using System.CommandLine;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;

namespace ZikaCluster.Cli.Commands;

internal static class TrackCommand
{
    public static readonly Argument<string> Name = new("NAME") { Description = "The track's name" };
    private static readonly Argument<string> Scenario = new("FILE") { Description = "A scenario file with a fit" };
    private static readonly Option<int> Version = new("--version")
    {
        Description = "The version to show; the default is the latest",
        HelpName = "V",
    };
    public static readonly Option<bool> Detach = new("--detach")
    {
        Description = "Store the version, print its number, and leave",
    };

    public static Command Create() =>
        new("track", "Follow an outbreak as its counts come in")
        {
            new Command("create", "Fit a scenario to its counts, as a track's first version")
            {
                Name,
                Scenario,
                Delivery.Out,
                Detach,
            }.Connected(Start),
            TrackUpdateCommands.Update(),
            TrackUpdateCommands.Drop(),
            TrackUpdateCommands.Change(),
            new Command("show", "Print a version's results and scores, and write its files")
            {
                Name,
                Version,
                Delivery.Out,
            }.Connected(Show),
            new Command("list", "List the tracks").Connected(List),
            new Command("delete", "Remove a track with all of its versions") { Name }.Connected(Delete),
            BacktestCommand.Create(),
        };

    private static async Task<int> Start(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        if (UserFiles.Check(parsed.GetRequiredValue(Scenario)) is not { Source: var source })
        {
            return ExitCode.BadInput;
        }

        string folder = FolderFor(parsed);
        TrackChange change = await connection.Tracks.CreateTrackAsync(
            new CreateTrackRequest { Name = parsed.GetValue(Name), Source = source },
            cancellationToken: cancellation
        );
        return await Announce(parsed, connection, change, folder, cancellation);
    }

    public static string FolderFor(ParseResult parsed) =>
        parsed.GetValue(Detach) ? "" : Delivery.PrepareFolder(parsed, parsed.GetRequiredValue(Name));

    public static Task<int> Announce(
        ParseResult parsed,
        Connection connection,
        TrackChange change,
        string folder,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(Detach))
        {
            Console.WriteLine(change.Version.Number);
            return Task.FromResult(ExitCode.Done);
        }

        Console.WriteLine(
            change.IsNew
                ? $"Version {change.Version.Number} is stored."
                : $"Nothing has changed since version {change.Version.Number}, so there is no new one."
        );
        return Deliver(connection, parsed.GetRequiredValue(Name), change.Version.Number, folder, cancellation);
    }

    private static Task<int> Show(ParseResult parsed, Connection connection, CancellationToken cancellation) =>
        Deliver(
            connection,
            parsed.GetRequiredValue(Name),
            parsed.GetResult(Version) is { Implicit: false } ? parsed.GetValue(Version) : null,
            Delivery.FolderFor(parsed, parsed.GetRequiredValue(Name)),
            cancellation
        );

    private static async Task<int> Deliver(
        Connection connection,
        string name,
        int? number,
        string folder,
        CancellationToken cancellation
    )
    {
        Track track = await connection.Tracks.GetTrackAsync(new GetTrackRequest { Name = name }, cancellationToken: cancellation);
        TrackVersion version = track.Versions.ElementAtOrDefault((number ?? track.Versions.Count) - 1)
            ?? throw new CommandException($"the track has no version {number}; choose from 1 to {track.Versions.Count}");
        Delivery.Prepare(folder);
        Job job = await JobWatcher.Follow(connection.Jobs, version.Job.Id, cancellation);
        if (job.State != Job.Types.State.Succeeded)
        {
            throw new CommandException(
                $"version {version.Number} has no results: {(job.Error.Length > 0 ? job.Error : "its job was cancelled")}. "
                    + $"An update, even with the same counts, tries again",
                ExitCode.Failed
            );
        }

        var history = await TrackHistory.Read(connection.Tracks, connection.Jobs, name, version.Number, cancellation);
        return await Delivery.Deliver(connection, job, folder, includesFileFindings: false, cancellation, history);
    }

    private static async Task<int> List(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        List<Track> tracks = [];
        var request = new ListTracksRequest { PageSize = 1_000 };
        do
        {
            ListTracksResponse page = await connection.Tracks.ListTracksAsync(request, cancellationToken: cancellation);
            tracks.AddRange(page.Tracks);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        string table = TextLayout.Table(["name", .. TrackHistory.Headings], tracks.Select(RowOf));
        Console.Write(tracks.Count == 0 ? "There are no tracks.\n" : table);
        return ExitCode.Done;

        static string[] RowOf(Track track) => [track.Name, .. TrackHistory.Cells(track.Versions[0])];
    }

    private static async Task<int> Delete(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        await connection.Tracks.DeleteTrackAsync(
            new DeleteTrackRequest { Name = parsed.GetValue(Name) },
            cancellationToken: cancellation
        );
        Console.WriteLine($"The track {Wording.Quote(parsed.GetRequiredValue(Name))} is deleted.");
        return ExitCode.Done;
    }
}
