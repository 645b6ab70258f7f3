namespace ZikaCluster.Engine;

/// <summary>Names the code that computes results, for the cache's key.</summary>
internal static class EngineVersion
{
    /// <summary>
    /// Builds are deterministic, so a module's id changes exactly when its code does. No one has to remember to raise a
    /// number, and no result or checkpoint of other code is ever taken for ours.
    /// </summary>
    public static string Id { get; } = BuildOf(typeof(Kernel)) + BuildOf(typeof(Model));

    private static string BuildOf(Type type) => $"{type.Module.ModuleVersionId:N}"[..8];
}
