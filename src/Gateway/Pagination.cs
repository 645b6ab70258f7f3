using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway;

internal static class Pagination
{
    private const int Usual = 50;
    private const int Largest = 1_000;

    public static int SizeOf(int asked) =>
        asked switch
        {
            < 0 => throw RpcErrors.Invalid("page_size", Findings.NegativePageSize()),
            0 => Usual,
            _ => Math.Min(asked, Largest),
        };
}
