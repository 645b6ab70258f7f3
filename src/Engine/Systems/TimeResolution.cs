namespace ZikaCluster.Engine.Systems;

internal static class TimeResolution
{
    /// <summary>Times closer than this count as one.</summary>
    public static double At(double day) => 1e-13 * Math.Max(1, Math.Abs(day));
}
