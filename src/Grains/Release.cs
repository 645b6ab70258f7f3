namespace ZikaCluster.Grains;

internal static class Release
{
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);
}
