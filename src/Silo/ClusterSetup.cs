using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace ZikaCluster.Silo;

/// <summary>Where other silos and gateways reach a silo.</summary>
internal sealed record SiloEndpoints(IPAddress Address, int SiloPort, int GatewayPort);

/// <summary>Joins silos and gateways into a cluster, whose membership Redis holds.</summary>
internal static class ClusterSetup
{
    public const string UsualName = "zika";

    public static ISiloBuilder JoinCluster(
        this ISiloBuilder silo, string name, ConfigurationOptions redis, SiloEndpoints endpoints
    )
    {
        silo.Services.AddHostedService<MembershipGuard>().AddHostedService<DatabaseGuard>();
        return silo.UseRedisClustering(options => options.ConfigurationOptions = redis)
            .ConfigureEndpoints(endpoints.Address, endpoints.SiloPort, endpoints.GatewayPort)
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = name)
            .Configure<SiloOptions>(options => options.SiloName = $"{Environment.MachineName}:{endpoints.SiloPort}")
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // With the defaults a frozen silo is noticed after a minute, and a cluster that died whole restarts after two.
                membership.ProbeTimeout = TimeSpan.FromSeconds(2);
                membership.MaxProbeTimeout = TimeSpan.FromSeconds(4);

                // A lone survivor's vote is enough once the others have missed three of these.
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);

                // A probe through a silo that has died too is slow, and casts no vote.
                membership.EnableIndirectProbes = false;
            });
    }

    public static IClientBuilder JoinCluster(this IClientBuilder client, string name, ConfigurationOptions redis) =>
        client
            .UseRedisClustering(options => options.ConfigurationOptions = redis)
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = name)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .Configure<ClientMessagingOptions>(messaging =>
            {
                // A call to a silo that dies hangs until it times out.
                messaging.ResponseTimeout = TimeSpan.FromSeconds(10);
                messaging.MaxMessageBodySize = SiloSetup.LargestMessage;
            })
            .UseConnectionRetryFilter(
                async (_, cancellation) =>
                {
                    await Task.Delay(TimeSpan.FromMilliseconds(500), cancellation);
                    return true;
                }
            );

    /// <summary>
    /// Takes host:port with StackExchange.Redis's options, or a redis:// or rediss:// URL. Null if it is neither.
    /// </summary>
    public static ConfigurationOptions? ParseRedis(string address)
    {
        try
        {
            if (!address.Contains("://", StringComparison.Ordinal))
            {
                return ConfigurationOptions.Parse(address);
            }

            var url = new Uri(address);
            string[] login = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
            return new ConfigurationOptions
            {
                EndPoints = { { url.DnsSafeHost, url.Port > 0 ? url.Port : 6379 } },
                Ssl = url.Scheme == "rediss",
                User = login.Length > 1 && login[0].Length > 0 ? login[0] : null,
                Password = login[^1].Length > 0 ? login[^1] : null,
                DefaultDatabase = int.TryParse(url.AbsolutePath.TrimStart('/'), out int database) ? database : null,
            };
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            return null;
        }
    }

}
