using BitFaster.Caching;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Workers;

/// <summary>What checking a request gave. There is no scenario if the problems include errors.</summary>
internal sealed record CheckedScenario(Scenario? Scenario, IReadOnlyList<Problem> Problems);

/// <summary>Keeps a process from resolving a request, or compiling an arm, once for every item.</summary>
internal sealed class ScenarioCache
{
    private readonly ICache<string, CheckedScenario> _requests = Recent.Of<string, CheckedScenario>(capacity: 32);
    private readonly ICache<object, CompiledArm> _arms = Recent.Of<object, CompiledArm>(capacity: 32);
    private readonly ICache<string, Posterior> _posteriors = Recent.Of<string, Posterior>(capacity: 8);

    /// <summary>The request is a <see cref="ScenarioSource"/> in JSON.</summary>
    public CheckedScenario Check(string request) =>
        _requests.GetOrAdd(request, _ =>
        {
            var problems = new ProblemList();
            return new CheckedScenario(StoredJson.Read<ScenarioSource>(request).Resolve(problems), problems.InFileOrder());
        });

    public Scenario Resolve(string request)
    {
        (Scenario? scenario, IReadOnlyList<Problem> problems) = Check(request);
        return scenario ?? throw new ServiceException(Findings.StoredScenarioRefused(problems), isTransient: false);
    }

    public Scenario ScenarioOf(ComputationRequest request) =>
        request.Engine == EngineVersion.Id
            ? Resolve(request.Request)
            : throw new ServiceException(Findings.SiloOfOtherRelease(), isTransient: true);

    public CompiledArm Compile(Arm arm) => _arms.GetOrAdd(arm, _ => new CompiledArm(arm));

    /// <summary>An ensemble's arm, with the posterior that it draws from if it has one.</summary>
    public CompiledArm CompileArm(WorkContext at) =>
        _arms.GetOrAdd(at.Request.Key, _ =>
        {
            Posterior? posterior = at.Request.Inputs is [var fit] ? _posteriors.GetOrAdd(fit, at.PosteriorOf) : null;
            return new CompiledArm(at.Scenario.ArmAt(at.Request.Index), posterior: posterior);
        });
}
