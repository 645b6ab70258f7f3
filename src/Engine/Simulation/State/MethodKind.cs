namespace ZikaCluster.Engine.Simulation;

/// <summary>A member that one method cannot take through starts again with a later one.</summary>
internal enum MethodKind : byte
{
    SingleSeries,
    Series,
    Explicit,
    Stiff,
}

internal static class MethodKinds
{
    public static bool IsSeries(this MethodKind kind) => kind is MethodKind.SingleSeries or MethodKind.Series;

    /// <summary>What a member starts again with, if a series cannot take it through.</summary>
    public static MethodKind Fallback(this MethodKind series) =>
        series == MethodKind.SingleSeries ? MethodKind.Series : MethodKind.Explicit;
}
