namespace ZikaCluster.Gateway.Capacity;

/// <summary>How much of each kind of work one gateway takes at once. docs/api.md states the figures for users.</summary>
internal sealed class GatewayCapacity(TimeSpan readTimeout) : IDisposable
{
    public static readonly TimeSpan UsualReadTimeout = TimeSpan.FromMinutes(2);

    private const int MostStreams = 100;

    /// <summary>How long a message may wait for its caller to take it.</summary>
    public TimeSpan ReadTimeout => readTimeout;

    public Places Calls { get; } = new("calls", count: 2_000, mostWaiting: 0);

    /// <summary>A body takes several times its size once it is parsed.</summary>
    public Places RequestBytes { get; } = new("large requests", count: 3 * GatewaySetup.LargestRequest, mostWaiting: 0);

    public ComputeQueue Analyses { get; } = new("analyses", mostWaiting: 16);

    /// <summary>Reading scenarios and case files. It is apart from the analyses so that they hold up no job.</summary>
    public ComputeQueue Checks { get; } = new("scenarios to check", mostWaiting: 500);

    public Places Streams { get; } = new("streams of results", MostStreams, mostWaiting: 500);

    /// <summary>The streams that have a job's results in memory.</summary>
    public Places Readers { get; } = new("streams of results", count: 4, MostStreams);

    /// <summary>The streams that wait on a silo for members, which may take minutes.</summary>
    public Places Replays { get; } = new("streams of members", count: 4, MostStreams);

    /// <summary>Each keeps its job's overview until it ends.</summary>
    public Places Downloads { get; } = new("downloads", count: 32, mostWaiting: 500);

    /// <summary>A report gathers the measures of every arm before any of it can be sent.</summary>
    public Places Reports { get; } = new("reports to write", count: 4, MostStreams);

    public void Dispose()
    {
        IDisposable[] all = [Calls, RequestBytes, Analyses, Checks, Streams, Readers, Replays, Downloads, Reports];
        Array.ForEach(all, places => places.Dispose());
    }
}
