using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Storage;

namespace ZikaCluster.Silo;

/// <summary>Puts a silo together.</summary>
internal static class SiloSetup
{
    public const int LargestMessage = 1 << 30;

    /// <summary>What every silo has. The store is opened by whoever first needs it.</summary>
    public static ISiloBuilder AddZika(this ISiloBuilder silo, Func<Database> openDatabase, int threads, JobPolicy? policy = null)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.TryAddSingleton<ScenarioCache>();
        silo.Services.TryAddSingleton<HeadStart>();
        silo.Services.TryAddSingleton(_ => new ComputePool(threads));
        silo.Services.AddPlacementDirector<OwnSiloPlacement, OwnSiloDirector>();
        silo.Services.AddSingleton(_ => openDatabase())
            .AddSingleton<IJobStore, JobStore>()
            .AddSingleton<IComputationStore, ComputationStore>()
            .AddSingleton(policy ?? new JobPolicy())
            .AddSingleton<TrackStore>()
            .AddSingleton<WorkMeter>()
            .AddSingleton(_ => new MemoryBudget(Engine.Heap.Limit))
            .AddSingleton<Quarantine>()
            .AddSingleton<JobLoader>()
            .AddSingleton<JobPlanner>()
            .AddSingleton<ClusterWorkers>()
            .AddSingleton<IWorkers>(services => services.GetRequiredService<ClusterWorkers>());
        return silo.AddIncomingGrainCallFilter<FaultFilter>()
            .Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessage);
    }

    /// <summary>A cluster of one. It takes any free port, so that several commands can run at once.</summary>
    public static ISiloBuilder UseAlone(this ISiloBuilder silo) =>
        silo.UseLocalhostClustering()
            .Configure<SiloOptions>(options => options.SiloName = "local")
            .Configure<EndpointOptions>(endpoints =>
            {
                endpoints.GatewayPort = 0;
                endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0);
            });

    /// <summary>For a silo that stays up: it resumes unfinished jobs with no client asking, and reports its health.</summary>
    public static ISiloBuilder AsServer(this ISiloBuilder silo)
    {
        silo.Services.AddHostedService<JobRecovery>();
        silo.Services.AddHealthChecks().AddCheck<SiloHealth>("silo");
        return silo;
    }
}
