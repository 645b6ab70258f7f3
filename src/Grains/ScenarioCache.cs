using Microsoft.Extensions.Caching.Memory;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains;

/// <summary>A scenario with the warnings and notes that checking it gave.</summary>
internal sealed record CheckedScenario(Scenario Scenario, IReadOnlyList<Problem> Problems);

/// <summary>Keeps a silo from resolving a request, or compiling an arm, once for every piece.</summary>
internal sealed class ScenarioCache : IDisposable
{
    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = 256 });

    public CheckedScenario Resolve(string request) => Get(("request", request), () =>
    {
        var problems = new ProblemList();
        Scenario scenario = StoredJson.Read<ScenarioSource>(request).Resolve(problems)
            ?? throw new ServiceException(string.Join('\n', problems.InFileOrder()), isTransient: false);
        return new CheckedScenario(scenario, problems.InFileOrder());
    });

    public Arm ArmOf(ArmRequest request) => request.Engine == EngineVersion.Id
        ? Resolve(request.Request).Scenario.ArmAt(request.Arm)
        : throw new ServiceException("this silo runs another release than the job's", isTransient: true);

    public CompiledArm Compile(ArmRequest request) => Get(("arm", request.Computation), () => new CompiledArm(ArmOf(request)));

    public void Dispose() => _cache.Dispose();

    private T Get<T>((string Kind, string Key) key, Func<T> make)
    {
        Lazy<T> entry;
        lock (_cache)
        {
            entry = _cache.GetOrCreate(
                key, _ => new Lazy<T>(make), new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(2) })!;
        }

        return entry.Value;
    }
}
