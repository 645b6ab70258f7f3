using System.Collections.Concurrent;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains;

/// <summary>What checking a request gave. There is no scenario if the problems include errors.</summary>
internal sealed record CheckedScenario(Scenario? Scenario, IReadOnlyList<Problem> Problems);

/// <summary>Keeps a process from resolving a request, or compiling an arm, once for every piece.</summary>
internal sealed class ScenarioCache
{
    private readonly Recent<CheckedScenario> _requests = new(capacity: 32);
    private readonly Recent<CompiledArm> _arms = new(capacity: 32);

    /// <summary>The request is a <see cref="ScenarioSource"/> in JSON.</summary>
    public CheckedScenario Check(string request) => _requests.Get(request, () =>
        {
            var problems = new ProblemList();
            return new CheckedScenario(StoredJson.Read<ScenarioSource>(request).Resolve(problems), problems.InFileOrder());
        });

    public Scenario Resolve(string request) =>
        Check(request).Scenario ?? throw new ServiceException(string.Join('\n', Check(request).Problems), isTransient: false);

    public Arm ArmOf(ArmRequest request) =>
        request.Engine == EngineVersion.Id
            ? Resolve(request.Request).ArmAt(request.Arm)
            : throw new ServiceException("this silo runs another release than the job's", isTransient: true);

    public CompiledArm Compile(ArmRequest request) => _arms.Get(request.Computation, () => new CompiledArm(ArmOf(request)));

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

            return entry.Value.Value;
        }

        private sealed class Entry(Lazy<T> value)
        {
            public Lazy<T> Value { get; } = value;

            public long LastUse { get; set; } = long.MaxValue;
        }
    }
}
