using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>An analysis takes about a second and stores nothing, so the gateway does it itself, a few at a time.</summary>
internal sealed class AnalysisEndpoint(GatewayCapacity capacity) : AnalysisService.AnalysisServiceBase
{
    public override Task<Analysis> Analyze(AnalyzeRequest request, ServerCallContext context) =>
        capacity.Analyses.Run(cancellation => Build(request, cancellation), context.CancellationToken);

    /// <summary>On the caller's thread.</summary>
    public static Analysis Run(AnalyzeRequest request, CancellationToken cancellation) =>
        Interruption.Run(() => Build(request, cancellation), cancellation);

    private static Analysis Build(AnalyzeRequest request, CancellationToken cancellation)
    {
        Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(request.Source);
        var cache = new ScenarioCache();
        var message = new AnalysisMessage(ScenarioRequests.Require(source, cache), request, cancellation);
        return message.Build(cache.Check(StoredJson.Write(source)).Problems);
    }
}
