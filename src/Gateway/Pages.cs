namespace ZikaCluster.Gateway;

internal static class Pages
{
    private const int Usual = 50;
    private const int Largest = 1_000;

    public static int SizeOf(int asked) =>
        asked switch
        {
            < 0 => throw Refusals.Invalid("page_size", "page_size cannot be negative"),
            0 => Usual,
            _ => Math.Min(asked, Largest),
        };
}
