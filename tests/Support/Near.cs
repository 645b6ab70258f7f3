namespace ZikaCluster.Tests.Support;

internal static class Near
{
    /// <summary>Within a share of the expected value, plus an absolute amount.</summary>
    public static void Equal(double expected, double actual, double relative, double absolute = 0, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= (relative * Math.Abs(expected)) + absolute,
            $"{what}: expected {expected:R}, got {actual:R}"
        );
}
