namespace ZikaCluster.Gateway;

internal static class Pagination
{
    private const int Usual = 50;
    private const int Largest = 1_000;

    public static int SizeOf(int asked) =>
        asked switch
        {
            < 0 => throw RpcErrors.Invalid("page_size", "page_size cannot be negative"),
            0 => Usual,
            _ => Math.Min(asked, Largest),
        };
}
