using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Grains.Results;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Workers;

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
