using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using ZikaCluster.Gateway.Analyses;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Catalog;
using ZikaCluster.Gateway.Http;
using ZikaCluster.Gateway.Jobs;
using ZikaCluster.Gateway.Tracks;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models;

namespace ZikaCluster.Gateway;

/// <summary>Puts a gateway together. It needs only a way to reach grains.</summary>
internal static class GatewaySetup
{
    public const int LargestRequest = 8 * Limits.FileBytes;

    /// <summary>What the endpoints need, with or without a web server.</summary>
    public static IServiceCollection AddEndpoints(this IServiceCollection services)
    {
        services.TryAddSingleton<ScenarioCache>();
        services.TryAddSingleton(_ => new GatewayCapacity(GatewayCapacity.UsualReadTimeout));
        return services.AddSingleton<JobClient>().AddSingleton<ResultStreams>();
    }

    public static IServiceCollection AddGateway(this IServiceCollection services, TimeSpan? readTimeout = null)
    {
        services.AddSingleton(_ => new GatewayCapacity(readTimeout ?? GatewayCapacity.UsualReadTimeout));
        services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = LargestRequest;
            grpc.Interceptors.Add<FaultInterceptor>();
            grpc.Interceptors.Add<ReadTimeouts>();
        });
        services.AddGrpcHealthChecks().AddCheck<GatewayHealth>("cluster");
        return services.AddEndpoints().AddGrpcReflection();
    }

    public static void MapGateway(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<JobEndpoint>();
        routes.MapGrpcService<TrackEndpoint>();
        routes.MapGrpcService<ModelEndpoint>();
        routes.MapGrpcService<AnalysisEndpoint>();
        routes.MapGrpcReflectionService();
        routes.MapGrpcHealthChecksService();
        routes.MapJson();
        routes.MapWebPage();
    }

    /// <summary>/healthz answers while the process is alive, and /readyz while its checks pass.</summary>
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = _ => false });
        routes.MapHealthChecks("/readyz");
    }
}
