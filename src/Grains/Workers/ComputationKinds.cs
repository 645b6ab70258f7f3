using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Decisions;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Workers;

internal enum ComputationKind
{
    Ensemble,
    Fit,
    Comparison,
    Scoring,
    Decision,
}

/// <summary>
/// Names one computation of a stored request. Every silo resolves the request for itself, with the one validator. The index
/// is an ensemble's arm, and the inputs are the computations whose results it reads. A fit's is one that it may go on from.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record ComputationRequest(
    ComputationKind Kind,
    string Key,
    string Request,
    string Engine,
    int Index,
    string[] Inputs
)
{
    /// <summary>The job whose share of the threads it takes: the first that asked for it.</summary>
    [Id(0)]
    public string Job { get; init; } = "";
}

/// <summary>What an item has at hand on a compute thread, where it may wait for the store.</summary>
internal sealed record WorkContext(
    ComputationRequest Request,
    ScenarioCache Cache,
    IComputationStore Store,
    CancellationToken Cancellation
) : IInputs
{
    public Scenario Scenario => Cache.ScenarioOf(Request);

    public double[] Members(int input, int first, int count, int scalars) =>
        Wait(Store.ReadScalars(Request.Inputs[input], first, count, scalars))
        ?? throw new ServiceException(Findings.MembersNoLongerStored(), isTransient: false);

    public T? Result<T>(int input)
        where T : class
    {
        byte[]? json = Wait(Store.ReadResult(Request.Inputs[input]));
        return json is null ? null : StoredResults.Read<T>(json);
    }

    /// <summary>The draws of a finished fit, which are stored as its members.</summary>
    public Posterior PosteriorOf(string fit)
    {
        if (Wait(Store.ReadBlock(fit, ComputationResult.Draws)) is not { } draws)
        {
            throw new ServiceException(Findings.FitNoLongerStored(), isTransient: true);
        }

        return Posterior.Read(Scenario.Fit!, draws.Data.Span);
    }

    private static T Wait<T>(Task<T> read) => read.GetAwaiter().GetResult();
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
