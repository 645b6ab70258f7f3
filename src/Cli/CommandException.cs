namespace ZikaCluster.Cli;

/// <summary>Ends a command with a message for its user.</summary>
internal sealed class CommandException(string message, int exitCode = ExitCode.BadInput) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
