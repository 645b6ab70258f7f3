using System.CommandLine;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Files;

namespace ZikaCluster.Cli.Commands;

internal static class BacktestCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "A scenario file with a fit" };
    private static readonly Option<int> Every = new("--every")
    {
        Description = "The least days between forecasts; the default is a week",
        HelpName = "DAYS",
    };
    private static readonly Option<string> From = new("--from")
    {
        Description = "The earliest day to forecast from; the default is when three rows have had cases",
        HelpName = "DATE",
    };

    public static Command Create() =>
        new Command("backtest", "Forecast a past outbreak week by week, and score the forecasts")
        {
            File,
            Every,
            From,
            Delivery.Out,
        }.Connected(Run);

    private static async Task<int> Run(ParseResult parsed, Connection connection, CancellationToken cancellation)
    {
        if (UserFiles.Check(parsed.GetRequiredValue(File)) is not (var source, { } scenario, _))
        {
            return ExitCode.BadInput;
        }

        string path = Delivery.PrepareFolder(parsed, $"{scenario.File.Name}-backtest");
        var request = new BacktestRequest
        {
            Source = source,
            EveryDays = parsed.GetValue(Every),
            FirstDate = parsed.GetValue(From) ?? "",
        };
        return await RunToEnd(connection, request, scenario.File.Name, path, cancellation);
    }

    public static async Task<int> RunToEnd(
        Connection connection,
        BacktestRequest request,
        string name,
        string path,
        CancellationToken cancellation
    )
    {
        using AsyncServerStreamingCall<BacktestProgress> call = connection.Tracks.Backtest(
            request, cancellationToken: cancellation
        );
        var last = new BacktestProgress();
        await foreach (BacktestProgress progress in call.ResponseStream.ReadAllAsync(cancellation))
        {
            last = progress;
            if (!Console.IsErrorRedirected)
            {
                // The last message clears the line.
                Console.Error.Write(progress.Scores is null ? $"\rfit {progress.Done + 1} of {progress.Total}" : "\r\e[K");
            }
        }

        Scores scores = last.Scores
            ?? throw new CommandException("the server ended the backtest early; run it again", ExitCode.Failed);
        using var folder = new ResultFolder(path);
        FitFiles.Write(folder, scores);
        folder.Commit([]);
        string table = TextLayout.Table(FitWording.Scores(scores));
        Console.WriteLine($"{name}: forecasts from {Formatting.Count(last.Total, "fit")}\n\n{table}");
        Console.WriteLine($"{FitWording.ScoresKey}\nEach forecast: {Path.Combine(path, ResultFiles.Scores)}");
        Console.Error.Write(string.Concat(scores.Warnings.Select(warning => $"{warning}\n")));
        return ExitCode.Done;
    }
}
