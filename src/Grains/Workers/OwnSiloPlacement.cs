using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// Puts a grain on the silo whose address is its key. A placement hint is ignored while a silo is still new to the
/// caller, and that silo's worker would then live elsewhere for good.
/// </summary>
[Serializable, GenerateSerializer, Immutable]
internal sealed class OwnSiloPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OwnSiloPlacementAttribute() : PlacementAttribute(new OwnSiloPlacement());

internal sealed class OwnSiloDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
}
