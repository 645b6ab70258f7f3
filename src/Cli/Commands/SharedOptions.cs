using System.CommandLine;
using ZikaCluster.Models;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

/// <summary>The options that several commands take.</summary>
internal static class SharedOptions
{
    public static Option<long?> Members { get; } =
        new("--members") { Description = "Replaces the scenario's number of members", HelpName = "N" };

    public static Option<bool> NoCache { get; } =
        new("--no-cache") { Description = "Compute again, even if an equal run is stored" };

    public static Option<int?> Incomplete { get; } =
        new("--incomplete")
        {
            Description = "Leave out this many of the last periods, whose reports are still coming in",
            HelpName = "K",
        };

    public static Option<string[]> FitKeys(string description) =>
        new("--fit") { Description = description, HelpName = "KEY: VALUE" };

    /// <summary>As YAML, which is empty if none is given.</summary>
    public static string KeysOf(ParseResult parsed, Option<string[]> option) => string.Join('\n', parsed.GetValue(option) ?? []);

    public static int? MembersOf(ParseResult parsed) =>
        parsed.GetValue(Members) is < 1 or > Limits.Members
            ? throw new CommandException($"--members must be from 1 to {Wording.Count(Limits.Members)}")
            : (int?)parsed.GetValue(Members);
}
