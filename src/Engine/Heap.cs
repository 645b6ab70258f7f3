namespace ZikaCluster.Engine;

internal static class Heap
{
    /// <summary>The bytes that this process may use. In a container, .NET takes three quarters of its limit.</summary>
    public static long Limit { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
