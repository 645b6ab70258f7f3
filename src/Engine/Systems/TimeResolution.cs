namespace ZikaCluster.Engine.Systems;

/// <summary>How finely days can be told apart, since sums of steps miss a breakpoint by rounding.</summary>
internal static class TimeResolution
{
    /// <summary>Times closer than this count as one.</summary>
    public static double At(double day) => 1e-13 * Math.Max(1, Math.Abs(day));

    /// <summary>How far apart two times can be that both count as this day.</summary>
    public static double Rounding(double day) => 2 * At(day);

    public static double JustAfter(double day) => day + Rounding(day);
}
