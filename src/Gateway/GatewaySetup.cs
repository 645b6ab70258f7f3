using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using ZikaCluster.Gateway.Analyses;
using ZikaCluster.Gateway.Catalog;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Tracks;
using ZikaCluster.Grains;
using ZikaCluster.Models;

namespace ZikaCluster.Gateway;

/// <summary>Puts a gateway together. It needs only a way to reach grains.</summary>
internal static class GatewaySetup
{
    private const int LargestRequest = 8 * Limits.FileBytes;

    public static IServiceCollection AddGateway(this IServiceCollection services)
    {
        services.TryAddSingleton<ScenarioCache>();
        services.AddSingleton<JobDesk>();
        services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = LargestRequest;
            grpc.Interceptors.Add<FaultInterceptor>();
        });
        return services;
    }

    public static void MapGateway(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<JobEndpoint>();
        routes.MapGrpcService<TrackEndpoint>();
        routes.MapGrpcService<ModelEndpoint>();
        routes.MapGrpcService<AnalysisEndpoint>();
    }

    /// <summary>What a server offers besides the API. A command that hosts its own gateway starts sooner without it.</summary>
    public static IServiceCollection AddDiscovery(this IServiceCollection services)
    {
        services.AddGrpcHealthChecks().AddCheck<GatewayHealth>("cluster");
        return services.AddGrpcReflection();
    }

    public static void MapDiscovery(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcReflectionService();
        routes.MapGrpcHealthChecksService();
    }

    /// <summary>/healthz answers while the process is alive, and /readyz while its checks pass.</summary>
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = _ => false });
        routes.MapHealthChecks("/readyz");
    }
}
