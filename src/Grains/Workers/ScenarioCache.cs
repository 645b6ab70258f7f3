using ZikaCluster.Engine;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Workers;

/// <summary>What checking a request gave. There is no scenario if the problems include errors.</summary>
internal sealed record CheckedScenario(Scenario? Scenario, IReadOnlyList<Problem> Problems);

/// <summary>Keeps a process from resolving a request, or compiling an arm, once for every item.</summary>
internal sealed class ScenarioCache
{
    // Rough sizes, measured on large inputs.
    private const long BytesPerLetter = 24;
    private const long BytesPerArm = 1_000;
    private const long BytesPerSymbol = 600;
    private const long BytesPerCompiledSymbol = 6_000;
    private const long BytesPerSymbolInLoops = 200;

    private readonly Recent<string, CheckedScenario> _requests = new(capacity: 256, BytesOf);
    private readonly Recent<object, CompiledArm> _arms = new(capacity: 64, (_, compiled) => BytesOf(compiled));
    private readonly Recent<string, Posterior> _posteriors = new(capacity: 16, (_, posterior) => posterior.Bytes);

    /// <summary>The request is a <see cref="ScenarioSource"/> in JSON.</summary>
    public CheckedScenario Check(string request) =>
        _requests.GetOrAdd(request, () =>
        {
            var problems = new ProblemList();
            return new CheckedScenario(StoredJson.Read<ScenarioSource>(request).Resolve(problems), problems.InFileOrder());
        });

    /// <summary>Takes a scenario that this process has already found to have no problem.</summary>
    public void Keep(string request, Scenario scenario) => _requests.GetOrAdd(request, () => new CheckedScenario(scenario, []));

    public Scenario Resolve(string request)
    {
        (Scenario? scenario, IReadOnlyList<Problem> problems) = Check(request);
        return scenario ?? throw new ServiceException(Findings.StoredScenarioRefused(problems), isTransient: false);
    }

    public Scenario ScenarioOf(ComputationRequest request) =>
        request.Engine == EngineVersion.Id
            ? Resolve(request.Request)
            : throw new ServiceException(Findings.SiloOfOtherRelease(), isTransient: true);

    /// <summary>The same for a grain, whose other calls must not wait while a large scenario is checked.</summary>
    public Task<Scenario> ScenarioOf(ComputationRequest request, CancellationToken cancellation) =>
        _requests.Holds(request.Request)
            ? Task.FromResult(ScenarioOf(request))
            : Task.Run(() => ScenarioOf(request), cancellation);

    public CompiledArm Compile(Arm arm) => _arms.GetOrAdd(arm, () => new CompiledArm(arm));

    /// <summary>An ensemble's arm, with the posterior that it draws from if it has one.</summary>
    public CompiledArm CompileArm(WorkContext at)
    {
        return _arms.GetOrAdd(at.Request.Key, Build);

        CompiledArm Build() => new(at.Scenario.ArmAt(at.Request.Index), posterior: PosteriorOf(at));
    }

    /// <summary>Null unless the computation's input is a fit.</summary>
    public Posterior? PosteriorOf(WorkContext at) =>
        at.Request.Inputs is [var fit]
            ? _posteriors.GetOrAdd(fit, () => at.PosteriorOf(fit))
            : null;

    private static long BytesOf(string request, CheckedScenario found)
    {
        long arms = found.Scenario?.Arms.Count ?? 0;
        long symbols = found.Scenario?.Baseline.Model.Symbols.Count ?? 0;
        long ofModels = BytesPerSymbol * symbols * Math.Min(arms, ArmList.MostKept);
        return (BytesPerLetter * request.Length) + (BytesPerArm * arms) + ofModels;
    }

    private static long BytesOf(CompiledArm compiled) =>
        ((compiled.Equations.HasLoops ? BytesPerSymbolInLoops : BytesPerCompiledSymbol) * compiled.Arm.Model.Symbols.Count)
        + (sizeof(double) * compiled.Arm.Days.LongLength);
}
