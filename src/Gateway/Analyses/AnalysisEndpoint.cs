using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Workers;

namespace ZikaCluster.Gateway.Analyses;

/// <summary>An analysis takes about a second and stores nothing, so the gateway does it itself, a few at a time.</summary>
internal sealed class AnalysisEndpoint : AnalysisService.AnalysisServiceBase
{
    private static readonly SemaphoreSlim Places = new(Math.Max(1, Environment.ProcessorCount / 2));

    public override async Task<Analysis> Analyze(AnalyzeRequest request, ServerCallContext context)
    {
        await Places.WaitAsync(context.CancellationToken);
        try
        {
            return await Task.Factory.StartNew(
                () => Run(request, context.CancellationToken),
                context.CancellationToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            Places.Release();
        }
    }

    public static Analysis Run(AnalyzeRequest request, CancellationToken cancellation)
    {
        Models.Scenarios.ScenarioSource source = ScenarioRequests.ToSource(request.Source);
        var cache = new ScenarioCache();
        var message = new AnalysisMessage(ScenarioRequests.Require(source, cache), request, cancellation);
        return message.Build(cache.Check(StoredJson.Write(source)).Problems);
    }
}
