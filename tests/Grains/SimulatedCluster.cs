using System.IO.Hashing;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

/// <summary>Does each item once, since it is a pure function, and only its comings and goings are under test.</summary>
internal sealed class RememberedWork
{
    private readonly Dictionary<(string, int, UInt128), WorkResult> _done = [];

    public ScenarioCache Cache { get; } = new();

    public SimulatedStore Inputs { get; } = new(cluster: null);

    public WorkResult Run(ComputationRequest request, WorkItem item)
    {
        var key = (request.Key, item.Index, XxHash128.HashToUInt128(item.Task.Span));
        return _done.TryGetValue(key, out WorkResult result)
            ? result
            : _done[key] = ComputationKinds.Run(new WorkContext(request, Cache, Inputs, CancellationToken.None), item);
    }
}

/// <summary>Workers and a store that fail as one seed decides. With no tally of faults, nothing fails.</summary>
internal sealed class SimulatedCluster : IWorkers
{
    private readonly RememberedWork _work;
    private readonly Dictionary<string, int> _faults;
    private readonly Worker[] _workers;

    public SimulatedCluster(int seed, RememberedWork work, Dictionary<string, int> faults)
    {
        (Random, _work, _faults) = (new Random(seed), work, faults);
        _workers =
            [.. Enumerable.Range(0, Random.Next(1, 5)).Select(index => new Worker(this, $"silo {index}", Random.Next(1, 3)))];
        Store = new SimulatedStore(this);
    }

    public Random Random { get; }

    public VirtualTime Time { get; } = new();

    public SimulatedStore Store { get; }

    /// <summary>Starts again after each failure or stop, as a job does.</summary>
    public async Task Drive(ComputationRequest request)
    {
        var scenario = _work.Cache.ScenarioOf(request);
        int members = request.Kind == ComputationKind.Ensemble ? scenario.Baseline.Members : 0;
        for (bool isFinished = false; !isFinished;)
        {
            var run = new ComputationRun(request, ComputationKinds.Start(request, scenario), members, Store, this, Time)
            {
                MostAhead = Random.Next(2, 20),
            };
            using var stop = new CancellationTokenSource();
            using ITimer timer = Happens("stopped", 0.4)
                ? Time.CreateTimer(_ => stop.Cancel(), null, TimeSpan.FromSeconds(20 * Random.NextDouble()), default)
                : null;
            try
            {
                await run.Run(stop.Token);
                isFinished = run.Progress.IsFinished;
            }
            catch (Exception error) when (error is StoreException or OperationCanceledException)
            {
                await Time.Delay(0.5);
            }
        }
    }

    public IReadOnlyList<IWorker> List() => [.. _workers.Where(_ => !Happens("away", 0.1))];

    public bool Happens(string kind, double chance)
    {
        bool happens = _faults is not null && Random.NextDouble() < chance;
        if (happens)
        {
            _faults[kind] = _faults.GetValueOrDefault(kind) + 1;
        }

        return happens;
    }

    private sealed record Worker(SimulatedCluster Cluster, string Name, int Threads) : IWorker
    {
        public int Load => 0;

        public async Task<WorkReply> Run(ComputationRequest request, WorkItem item, CancellationToken cancellation)
        {
            // A lost reply shows only as a timeout, long after.
            bool isLost = Cluster.Happens("lost", 0.1);
            double seconds = Cluster.Happens("late", 0.1) ? 12 : Cluster.Random.NextDouble();
            await Cluster.Time.Delay(isLost ? 30 : seconds);
            return isLost || Cluster.Happens("refused", 0.1)
                ? throw new TimeoutException()
                : WorkReply.Of(Name, Cluster._work.Run(request, item));
        }
    }
}
