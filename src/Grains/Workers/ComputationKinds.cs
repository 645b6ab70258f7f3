using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;

namespace ZikaCluster.Grains.Workers;

internal enum ComputationKind
{
    Ensemble,
    Fit,
    Comparison,
    Scoring,
    Decision,
}

/// <summary>For each kind of computation: how it starts, and how a worker does one of its items.</summary>
internal static class ComputationKinds
{
    public static IComputation Start(ComputationRequest request, Scenario scenario) =>
        request.Kind switch
        {
            ComputationKind.Ensemble => new Ensemble(scenario.ArmAt(request.Index)),
            ComputationKind.Fit => Fits.Start(scenario.Fit!),
            ComputationKind.Comparison => ComparisonWork.Start(scenario),
            ComputationKind.Scoring => new Gathering<Scorecard>(request.Inputs.Length, "scoring", cards => cards.ToArray()),
            ComputationKind.Decision => new DecisionComputation(scenario.Decision!),
            _ => throw new NotSupportedException($"{request.Kind} has no way to start."),
        };

    /// <summary>Arms differ little in size, so the baseline stands for each.</summary>
    public static Footprint FootprintOf(ComputationRequest request, Scenario scenario) =>
        request.Kind switch
        {
            ComputationKind.Ensemble => Footprints.OfEnsemble(scenario.Baseline),
            ComputationKind.Fit => Footprints.OfFit(scenario.Fit!),
            ComputationKind.Comparison => Footprints.OfComparison(scenario),
            ComputationKind.Decision => Footprints.OfDecision(scenario.Decision!),
            _ => default,
        };

    public static WorkResult Run(WorkContext at, WorkItem item) =>
        at.Request.Kind switch
        {
            ComputationKind.Ensemble => EnsembleWork.Run(at.Cache.CompileArm(at), item.Index, at.Cancellation),
            ComputationKind.Fit => Fits.Run(at.Scenario.Fit!, item, at.Cache.Compile, at.Cancellation),
            ComputationKind.Comparison => new ComparisonWork(at.Scenario, at, at.Cancellation).Run(item),
            ComputationKind.Scoring => Score(at, item.Index),
            ComputationKind.Decision =>
                new PlanWork(at.Scenario.Decision!, at.Cache.Compile, at.Cache.PosteriorOf(at), at.Cancellation).Run(item),
            _ => throw new NotSupportedException($"{at.Request.Kind} has no way to run."),
        };

    private static WorkResult Score(WorkContext at, int cut)
    {
        ScenarioSource source = StoredJson.Read<ScenarioSource>(at.Request.Request);
        Backtest backtest = source.Adjustments.Backtest!;
        Fit fit = at.Cache.Resolve(StoredJson.Write(backtest.At(cut, source))).Fit!;
        FitResult? result = at.Result<FitResult>(cut);
        var card = Scorecard.Of(fit.Observations, fit.Targets, result, backtest.Observations);
        return new WorkResult(MemoryPackSerializer.Serialize(card));
    }
}
