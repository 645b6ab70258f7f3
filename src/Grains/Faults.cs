using ZikaCluster.Engine.Compiler;
using ZikaCluster.Engine.Inference;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains;

internal static class Faults
{
    /// <summary>True if trying again may work, as when a silo is lost or the database restarts.</summary>
    public static bool IsTransient(this Exception error) =>
        error
            is TimeoutException
                or OrleansException
                or OperationCanceledException
                or StoreException { IsTransient: true }
                or ServiceException { IsTransient: true };

    /// <summary>What a user is told of a fault.</summary>
    public static Finding ToFinding(this Exception error) =>
        error switch
        {
            ServiceException fault => new Finding(fault.Code, Severity.Error, fault.Message),
            FitException fault => fault.Finding,
            CodeTooLargeException => Findings.TooManyCoupledCompartments(),
            OutOfMemoryException => Findings.OutOfMemory(Engine.Heap.Limit),
            StoreException => Findings.StoreFault(error.Message),
            _ => Findings.InternalFault(error.Message),
        };
}

/// <summary>
/// The store and the engine know nothing of Orleans, so their faults are converted on their way out of a grain.
/// </summary>
internal sealed class FaultFilter : IIncomingGrainCallFilter
{
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error is StoreException or CodeTooLargeException or FitException or OutOfMemoryException)
        {
            throw new ServiceException(error.ToFinding(), error.IsTransient());
        }
    }
}
