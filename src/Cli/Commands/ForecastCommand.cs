using System.CommandLine;
using System.Globalization;
using ZikaCluster.Api.V1;
using ZikaCluster.Cli.Hosting;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Cli.Commands;

/// <summary>Writes the usual forecasting scenario for a case file, and runs it as any other is run.</summary>
internal static class ForecastCommand
{
    private static readonly Argument<string> Cases = new("CASES") { Description = "A case file" };

    private static readonly Option<string> Population = new("--population")
    {
        Description = "The people who could be infected; a rough figure will do",
        HelpName = "N",
        Required = true,
    };

    private static readonly Option<int?> Horizons = new("--horizons")
    {
        Description = "How many periods to forecast; the default is 4, or 28 for daily counts",
        HelpName = "K",
    };

    private static readonly Option<string> Until = new("--until")
    {
        Description = "Use only rows that end before this date",
        HelpName = "DATE",
    };

    private static readonly Option<string> Title = new("--title")
    {
        Description = "The report's heading; the default is the rows chosen, or the file's name",
        HelpName = "TEXT",
    };

    private static readonly Option<string[]> Keys =
        SharedOptions.FitKeys("Any other keys of 'fit', such as 'where: { town: Alfa }' or 'reported: [0.5]'");

    private static readonly Option<bool> Backtest = new("--backtest")
    {
        Description = "Forecast this file's past, and score it beside no change",
    };

    public static Command Create()
    {
        var command = new Command("forecast", "Forecast the coming counts from a case file alone")
        {
            Cases,
            Population,
            Horizons,
            Until,
            SharedOptions.Incomplete,
            Keys,
            Title,
            Backtest,
            Delivery.Out,
            SharedOptions.Members,
            SharedOptions.NoCache,
        };
        command.SetAction(Run);
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(Cases);
        bool isBacktest = parsed.GetValue(Backtest);
        if (isBacktest && parsed.GetValue(SharedOptions.NoCache))
        {
            throw new CommandException("a backtest always uses stored fits; leave out --no-cache, or give a new --data");
        }

        string name = Path.GetFileNameWithoutExtension(path);
        string folder = Delivery.FolderFor(parsed, isBacktest ? $"{name}-backtest" : name);
        var files = new UserFiles(path);
        Models.Scenarios.ScenarioSource? written = null;
        if (files.Read() is { } counts)
        {
            string scenario = WrittenScenario.PathIn(folder);
            written = ForecastScenario.For(counts, PathFrom(folder, path), scenario, OptionsOf(parsed), files.Problems);
        }

        if (written is not null)
        {
            written = written with { Scenario = WrittenScenario.Signed(written.Scenario) };
            Delivery.Prepare(folder);
            WrittenScenario.Save(written.Scenario);
            written.Resolve(files.Problems);
        }

        if (files.Report() || written is null)
        {
            return ExitCode.BadInput;
        }

        Api.V1.ScenarioSource source = ScenarioRequests.ToMessage(written);
        source.Members = SharedOptions.MembersOf(parsed) ?? 0;
        await using Connection connection =
            await Connection.Open(new Settings(parsed), new CheckedSource(source, Scenario: null, false));
        int code = isBacktest
            ? await BacktestCommand.RunToEnd(connection, new BacktestRequest { Source = source }, name, folder, cancellation)
            : await RunCommand.RunToEnd(connection, RunCommand.RequestFor(source, parsed), folder, cancellation);
        Console.WriteLine($"To try arms or follow it as a track, start from {written.Scenario.Name}");
        return code;
    }

    private static ForecastOptions OptionsOf(ParseResult parsed) =>
        new(People(parsed.GetRequiredValue(Population)), SharedOptions.KeysOf(parsed, Keys))
        {
            Horizons = parsed.GetValue(Horizons),
            Until = parsed.GetValue(Until),
            Incomplete = parsed.GetValue(SharedOptions.Incomplete),
            Title = parsed.GetValue(Title),
            IsBacktest = parsed.GetValue(Backtest),
        };

    // 100.000 is a hundred thousand to some people, and a hundred to others.
    private static double People(string written)
    {
        string digits = written.Replace("_", "", StringComparison.Ordinal);
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double people);
        return isNumber && double.IsInteger(people) && !digits.EndsWith(".000", StringComparison.Ordinal)
            ? people
            : throw new CommandException("--population must be a whole number with no separators, such as 102225");
    }

    // A path that has to climb far is clearer whole, and survives a move of the results.
    private static string PathFrom(string folder, string file)
    {
        string relative = Path.GetRelativePath(folder, file).Replace('\\', '/');
        return relative.StartsWith("../../../", StringComparison.Ordinal) ? Path.GetFullPath(file) : relative;
    }
}
