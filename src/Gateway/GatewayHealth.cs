using Microsoft.Extensions.Diagnostics.HealthChecks;
using ZikaCluster.Grains.Archive;

namespace ZikaCluster.Gateway;

/// <summary>A gateway is ready when a silo answers it, and can write to the store.</summary>
internal sealed class GatewayHealth(IGrainFactory grains) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        await grains.GetGrain<IStoreGrain>(0).CheckWritable().WaitAsync(TimeSpan.FromSeconds(3), cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
