using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ZikaCluster.Engine.Draws;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;
using ZikaCluster.Storage;

namespace ZikaCluster.Grains;

/// <summary>What checking a request gave. There is no scenario if the problems include errors.</summary>
internal sealed record CheckedScenario(Scenario? Scenario, IReadOnlyList<Problem> Problems);

/// <summary>Keeps a process from resolving a request, or compiling an arm, once for every piece.</summary>
internal sealed class ScenarioCache
{
    private readonly Recent<CheckedScenario> _requests = new(capacity: 32);
    private readonly Recent<CompiledArm> _arms = new(capacity: 32);
    private readonly Recent<Posterior> _posteriors = new(capacity: 8);

    /// <summary>The request is a <see cref="ScenarioSource"/> in JSON.</summary>
    public CheckedScenario Check(string request) => _requests.Get(request, () =>
        {
            var problems = new ProblemList();
            return new CheckedScenario(StoredJson.Read<ScenarioSource>(request).Resolve(problems), problems.InFileOrder());
        });

    public Scenario Resolve(string request) =>
        Check(request).Scenario ?? throw new ServiceException(string.Join('\n', Check(request).Problems), isTransient: false);

    public Scenario ScenarioOf(ArmRequest request) =>
        request.Engine == EngineVersion.Id
            ? Resolve(request.Request)
            : throw new ServiceException("this silo runs another release than the job's", isTransient: true);

    public Arm ArmOf(ArmRequest request) => ScenarioOf(request).ArmAt(request.Arm);

    /// <summary>It may wait for the store, so it is for compute threads.</summary>
    public CompiledArm Compile(ArmRequest request, IComputationStore store) =>
        _arms.Get(request.Computation, () => new CompiledArm(ArmOf(request), posterior: PosteriorOf(request, store)));

    public CompiledArm CompileFit(ArmRequest request, bool forecasts) =>
        _arms.Get($"{request.Computation} {forecasts}", () =>
            new CompiledArm(forecasts ? ScenarioOf(request).Fit!.ForecastArm : ScenarioOf(request).Fit!.Arm)
        );

    private Posterior? PosteriorOf(ArmRequest request, IComputationStore store) =>
        request.Posterior is not { } fit
            ? null
            : _posteriors.Get(fit, () =>
                store.ReadMembers(fit, first: 0, end: 1).GetAwaiter().GetResult() is [var levels]
                    ? new Posterior(
                        [.. ScenarioOf(request).Fit!.Arm.Model.Levels.Select(level => level.Name)],
                        [.. MemoryMarshal.Cast<byte, double>(levels.Data.Span)]
                    )
                    : throw new ServiceException("the fit is no longer stored", isTransient: true)
            );

    /// <summary>
    /// Makes each value once, and drops the least recently used. MemoryCache would turn a new entry away when full, and
    /// a sweep would then be resolved again for each of its arms.
    /// </summary>
    private sealed class Recent<T>(int capacity)
    {
        private readonly ConcurrentDictionary<string, Entry> _entries = new();
        private long _clock;

        public T Get(string key, Func<T> make)
        {
            Entry entry = _entries.GetOrAdd(key, _ => new Entry(new Lazy<T>(make)));
            entry.LastUse = Interlocked.Increment(ref _clock);
            if (_entries.Count > capacity)
            {
                _entries.TryRemove(_entries.MinBy(other => other.Value.LastUse));
            }

            try
            {
                return entry.Value.Value;
            }
            catch (Exception error) when (error.IsTransient())
            {
                // A lazy value would give the same fault for ever.
                _entries.TryRemove(KeyValuePair.Create(key, entry));
                throw;
            }
        }

        private sealed class Entry(Lazy<T> value)
        {
            public Lazy<T> Value { get; } = value;

            public long LastUse { get; set; } = long.MaxValue;
        }
    }
}
