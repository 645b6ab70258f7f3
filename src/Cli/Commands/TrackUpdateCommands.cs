using System.CommandLine;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Grains;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Cli.Commands;

/// <summary>The commands that make a track's next version.</summary>
internal static class TrackUpdateCommands
{
    private static readonly Argument<string> Cases = new("CASES") { Description = "A case file with new or revised counts" };
    private static readonly Argument<string> Changed = new("FILE") { Description = "A scenario file with a fit" };

    private static readonly Argument<string[]> Drops = new("DATE")
    {
        Description = "A date that a row covers, or a stretch such as 2026-01-04..2026-01-31",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string[]> Keys =
        SharedOptions.FitKeys("Keys of 'fit' for the file, such as 'where: { town: Alfa }'; the track remembers them");

    public static Command Update() =>
        Create("update", "Add or revise counts", Cases, Keys, SharedOptions.Incomplete).Connected(SendCounts);

    public static Command Drop() => Create("drop", "Drop rows", Drops).Connected(SendDrops);

    public static Command Change() =>
        Create("change", "Fit a changed scenario to the track's counts", Changed).Connected(SendScenario);

    private static Command Create(string name, string what, Argument subject, params Option[] own)
    {
        var command = new Command(name, $"{what}, as a new version") { TrackCommand.Name, subject };
        foreach (Option option in own.Append(Delivery.Out).Append(TrackCommand.Detach))
        {
            command.Add(option);
        }

        return command;
    }

    private static async Task<int> SendCounts(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        var files = new UserFiles(parsed.GetRequiredValue(Cases));
        UserFile? file = files.Read();
        if (files.Report() || file is null)
        {
            return ExitCode.BadInput;
        }

        // The rows are chosen here, so that no others are sent.
        var asked = new GetTrackRequest { Name = parsed.GetValue(TrackCommand.Name) };
        Track track = await connection.Tracks.GetTrackAsync(asked, cancellationToken: cancellation);
        string keys = SharedOptions.KeysOf(parsed, Keys);
        if (parsed.GetValue(SharedOptions.Incomplete) is { } incomplete)
        {
            keys = $"{keys}\nincomplete: {incomplete}".TrimStart();
        }

        TrackReading? reading = track.Reading.Length > 0 ? StoredJson.Read<TrackReading>(track.Reading) : null;
        var counts = new Document { Name = file.Name, Text = (reading?.Condense(file, keys) ?? file).Text };
        return await Send(new UpdateTrackRequest { Counts = counts, FitKeys = keys }, parsed, connection, cancellation);
    }

    private static Task<int> SendDrops(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        var request = new UpdateTrackRequest { Drop = { parsed.GetRequiredValue(Drops) } };
        return Send(request, parsed, connection, cancellation);
    }

    private static async Task<int> SendScenario(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        var files = new UserFiles(parsed.GetRequiredValue(Changed));
        UserFile? scenario = files.Read();
        if (files.Report() || scenario is null)
        {
            return ExitCode.BadInput;
        }

        files.FindAllButCounts(scenario);
        var request = new UpdateTrackRequest { Source = files.ToMessage(scenario, members: null) };
        return await Send(request, parsed, connection, cancellation);
    }

    private static async Task<int> Send(
        UpdateTrackRequest request,
        ParseResult parsed,
        Connection connection,
        CancellationToken cancellation
    )
    {
        request.Name = parsed.GetValue(TrackCommand.Name);
        string folder = TrackCommand.FolderFor(parsed);
        try
        {
            TrackChange change = await connection.Tracks.UpdateTrackAsync(request, cancellationToken: cancellation);
            Print(change);
            return await TrackCommand.Announce(parsed, connection, change, folder, cancellation);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.InvalidArgument)
        {
            // A refusal has room for only its first errors.
            request.ValidateOnly = true;
            Print(await connection.Tracks.UpdateTrackAsync(request, cancellationToken: cancellation));
            throw new CommandException("the update is refused, and the track is as it was");
        }
    }

    private static void Print(TrackChange change)
    {
        foreach (Problem problem in change.Problems)
        {
            Console.Error.WriteLine(Gateway.Scenarios.ScenarioRequests.FromMessage(problem));
        }
    }
}
