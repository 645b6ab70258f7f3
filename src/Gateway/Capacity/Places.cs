using System.Threading.RateLimiting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Capacity;

/// <summary>Room for some calls at once, and a queue for some more. Any others are told to try again.</summary>
internal sealed class Places(string forWhat, int count, int mostWaiting) : IDisposable
{
    private readonly ConcurrencyLimiter _limiter = new(
        new ConcurrencyLimiterOptions { PermitLimit = count, QueueLimit = mostWaiting }
    );

    public bool AreAwaited => _limiter.GetStatistics()!.CurrentQueuedCount > 0;

    public async Task<IDisposable> Take(CancellationToken cancellation)
    {
        RateLimitLease lease = await _limiter.AcquireAsync(1, cancellation);
        return lease.IsAcquired ? lease : throw Refusal();
    }

    /// <summary>Null unless so many are free now.</summary>
    public IDisposable? TryTake(int wanted = 1) => _limiter.AttemptAcquire(wanted) is { IsAcquired: true } lease ? lease : null;

    public Grpc.Core.RpcException Refusal() => RpcErrors.Busy(Findings.GatewayBusy(forWhat));

    public void Dispose() => _limiter.Dispose();
}
