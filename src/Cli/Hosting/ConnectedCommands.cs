using System.CommandLine;

namespace ZikaCluster.Cli.Hosting;

internal static class ConnectedCommands
{
    /// <summary>Gives a command an action that has a gateway to talk to.</summary>
    public static Command Connected(this Command command, Func<ParseResult, Connection, CancellationToken, Task<int>> action)
    {
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using Connection connection = await Connection.Open(new Settings(parsed));
                return await action(parsed, connection, cancellation);
            }
        );
        return command;
    }
}
