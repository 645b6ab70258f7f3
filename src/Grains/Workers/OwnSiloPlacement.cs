using System.Security.Cryptography;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace ZikaCluster.Grains.Workers;

/// <summary>
/// Puts a grain on the silo whose address ends its key, or on any if none does. A placement hint is ignored while a silo is
/// still new to the caller, and that silo's worker would then live elsewhere for good.
/// </summary>
[Serializable, GenerateSerializer, Immutable]
internal sealed class OwnSiloPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OwnSiloPlacementAttribute() : PlacementAttribute(new OwnSiloPlacement());

internal sealed class OwnSiloDirector : IPlacementDirector
{
    private const char Mark = '/';

    public static string KeyOn(SiloAddress silo, string name = "") => $"{name}{Mark}{silo.ToParsableString()}";

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        if (target.GrainIdentity.Key.ToString().Split(Mark) is [_, var address])
        {
            return Task.FromResult(SiloAddress.FromParsableString(address));
        }

        SiloAddress[] silos = context.GetCompatibleSilos(target);
        return Task.FromResult(silos[RandomNumberGenerator.GetInt32(silos.Length)]);
    }
}
