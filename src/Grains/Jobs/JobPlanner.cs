using ZikaCluster.Engine;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models;

namespace ZikaCluster.Grains.Jobs;

internal sealed record PreparedJob(JobManifest Manifest, IReadOnlyList<Computation> Computations)
{
    public JobRow ToRow(string id, DateTimeOffset now) =>
        new(id, Manifest.Name, Manifest.TotalMembers, now, Ended: null, new JobProgress(JobState.Queued));

    /// <summary>The same, with leave for its fit to go on from an earlier job's.</summary>
    public PreparedJob After(JobManifest earlier) =>
        earlier.Engine == Manifest.Engine && earlier.Fit is { } fit
            ? this with { Manifest = Manifest with { Fit = Manifest.Fit! with { Earlier = fit.Computation } } }
            : this;

    public JobDocuments ToDocuments(string request) => new(request, StoredJson.Write(Manifest));
}

/// <summary>Decides which computations a job needs, and which of them the cache has.</summary>
internal sealed class JobPlanner(ScenarioCache cache, IComputationStore store, MemoryBudget memory)
{
    /// <summary>Members past the usual number are stored only until they have been paired.</summary>
    public Task DropPaired(JobManifest manifest) =>
        manifest.Members > Limits.StoredMembers
            ? store.DropMembers([.. manifest.AllArms.Select(arm => arm.Computation)], from: Limits.StoredMembers)
            : Task.CompletedTask;

    /// <summary>The request for each of a backtest's days; none if it is no backtest.</summary>
    public static string[] PastRequests(string request)
    {
        ScenarioSource source = StoredJson.Read<ScenarioSource>(request);
        if (source.Adjustments.Backtest is not { } backtest)
        {
            return [];
        }

        string[] requests = new string[backtest.Cuts.Count];
        for (int cut = 0; cut < requests.Length; cut++)
        {
            requests[cut] = StoredJson.Write(backtest.At(cut, source));
        }

        return requests;
    }

    public async Task<PreparedJob> Plan(string job, string request, bool useCache)
    {
        // A large scenario takes seconds to check, which would hold up every other call to the job's grain.
        Scenario scenario = await Task.Run(() => cache.Resolve(request));
        memory.RequireRoomFor(scenario);
        JobComputations keys = await Task.Run(() => KeysOf(scenario, request));
        IReadOnlyDictionary<string, string> finished = await store.FindFinished(useCache ? keys.All() : []);
        JobComputations ids = keys.Select(IdOf);
        JobManifest manifest = await Task.Run(() => Manifests.Of(scenario, cache.Check(request).Problems, ids));
        return new PreparedJob(manifest, Array.ConvertAll(keys.All(), key => new Computation(IdOf(key), key)));

        string IdOf(string key) => useCache ? finished.GetValueOrDefault(key, key) : $"{key}-{job}";
    }

    /// <summary>Plans a job again once its search is stored, with each winner as one more arm.</summary>
    public async Task<PreparedJob> WithWinners(string job, string request, JobManifest searched)
    {
        string search = searched.Decision!.Computation;
        byte[] stored = await store.ReadResult(search) ?? throw new OperationCanceledException("The job has been deleted.");
        ChosenPlan[] winners = StoredJson.Read<DecisionResult>(stored).Winners();
        searched = searched with { Decision = searched.Decision with { Plans = winners } };
        PreparedJob plan =
            await Plan(job, searched.WithPlans(request), useCache: !search.EndsWith($"-{job}", StringComparison.Ordinal));
        JobManifest manifest = plan.Manifest with
        {
            Decision = plan.Manifest.Decision! with { Plans = winners },
            Restart = searched.Restart,
        };
        return plan with { Manifest = manifest };
    }

    private static string? FitKeyOf(Scenario scenario) => scenario.Fit?.Key(EngineVersion.Id);

    private JobComputations KeysOf(Scenario scenario, string request)
    {
        string? fit = FitKeyOf(scenario);
        string basis = fit is null ? EngineVersion.Id : $"{EngineVersion.Id} {fit}";
        string baseline = ArmKey.Of(scenario.Baseline, basis);
        string[] arms = [.. scenario.Arms.EachTransiently().Concat(scenario.Samples).Select(KeyOf)];

        bool isCompared = scenario.Arms.Count > 1 || scenario.File.Sensitivity is not null;
        string? comparison = isCompared ? ArmKey.Of([$"{scenario.File.Sensitivity}", .. arms]) : null;
        if (comparison is not null && scenario.Baseline.KeepsEveryMember)
        {
            // Members past the usual number go once they are paired, so such an arm can serve no other comparison.
            arms = Array.ConvertAll(arms, key => ArmKey.Of(key, comparison));
        }

        string[] pastFits = Array.ConvertAll(PastRequests(request), past => FitKeyOf(cache.Resolve(past))!);
        string? scoring = pastFits.Length > 0 ? ArmKey.Of([request, .. pastFits]) : null;
        return new JobComputations(arms, comparison, fit, scenario.Decision?.Key(basis), scoring, pastFits);

        // Hashing a whole model for each arm of a sweep would take longer than running it.
        string KeyOf(NamedArm arm)
        {
            if (arm.Entry is { } entry && SweptArm.Takes(entry))
            {
                return ArmKey.Of(baseline, entry.Name);
            }

            return ReferenceEquals(arm.Arm, scenario.Baseline) ? baseline : ArmKey.Of(arm.Arm, basis);
        }
    }
}
