namespace ZikaCluster.Grains.Workers;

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
