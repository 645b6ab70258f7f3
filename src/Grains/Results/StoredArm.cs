using ZikaCluster.Engine.Ensembles;

namespace ZikaCluster.Grains.Results;

/// <summary>A finished arm, with the members that each silo computed.</summary>
internal sealed record StoredArm(ArmResult Result, IReadOnlyDictionary<string, long> Silos);
