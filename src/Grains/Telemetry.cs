using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace ZikaCluster.Grains;

/// <summary>The cluster's metrics and traces. They cost next to nothing unless something listens.</summary>
internal static class Telemetry
{
    public const string Name = "ZikaCluster";
    private static readonly Meter Meter = new(Name);

    public static ActivitySource Traces { get; } = new(Name);

    public static Counter<long> Members { get; } = Meter.CreateCounter<long>("zika.members", "{member}", "Members integrated");

    public static Counter<long> CacheHits { get; } =
        Meter.CreateCounter<long>("zika.cache.hits", "{arm}", "Arms found finished in the store");

    public static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("zika.piece.retries", "{piece}", "Work items that were lost or slow");

    public static Gauge<long> Backlog { get; } =
        Meter.CreateGauge<long>("zika.backlog", "{job}", "Unfinished jobs in the whole cluster");
}
