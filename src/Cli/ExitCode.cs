namespace ZikaCluster.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The work failed, or some member did.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>What a shell reports after Ctrl-C.</summary>
    public const int Interrupted = 130;
}
