using Microsoft.Extensions.Diagnostics.HealthChecks;
using ZikaCluster.Storage;

namespace ZikaCluster.Silo;

/// <summary>A silo is ready when it is an active member of its cluster and can write to the store.</summary>
internal sealed class SiloHealth(ISiloStatusOracle membership, Database database) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        if (membership.CurrentStatus != SiloStatus.Active)
        {
            return HealthCheckResult.Unhealthy($"the silo is {membership.CurrentStatus}");
        }

        await database.CheckWritable().WaitAsync(TimeSpan.FromSeconds(3), cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
