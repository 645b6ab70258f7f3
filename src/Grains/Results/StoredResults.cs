using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Inference;

namespace ZikaCluster.Grains.Results;

/// <summary>A finished arm, with the members that each silo computed.</summary>
internal sealed record StoredArm(ArmResult Result, IReadOnlyDictionary<string, long> Silos);

/// <summary>A finished fit, with the members that each silo tried. Its draws are stored as its members.</summary>
internal sealed record StoredFit(FitResult Result, IReadOnlyDictionary<string, long> Silos);

/// <summary>The form in which each kind of result is stored.</summary>
internal static class StoredResults
{
    public static byte[] Write(object result, IReadOnlyDictionary<string, long> silos) =>
        StoredJson.WriteBytes(
            result switch
            {
                ArmResult arm => new StoredArm(arm, silos),
                FitResult fit => new StoredFit(fit, silos),
                _ => result,
            }
        );

    public static T Read<T>(byte[] json)
    {
        if (typeof(T) == typeof(ArmResult))
        {
            return (T)(object)StoredJson.Read<StoredArm>(json).Result;
        }

        if (typeof(T) == typeof(FitResult))
        {
            return (T)(object)StoredJson.Read<StoredFit>(json).Result;
        }

        return StoredJson.Read<T>(json);
    }
}
