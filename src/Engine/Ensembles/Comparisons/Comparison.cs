using MemoryPack;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// One arm against the baseline. <c>Statistics</c> holds those of each measure's difference, then those of each one's
/// percentage. <c>LowerShares</c> is, for each measure, the share of whole pairs that lie strictly below the baseline.
/// </summary>
[MemoryPackable]
internal sealed partial record ArmEffects(double[] Statistics, double[] LowerShares);

/// <summary>A sensitivity index. Its estimate is its value, then the ends of its 95 % interval; NaN if it is undefined.</summary>
[MemoryPackable]
internal sealed partial record SensitivityIndex(string Measure, string Parameter, string Index, double[] Estimate);

/// <summary>A warning about one arm, by its index. Release 0.1.0 stored no code.</summary>
[MemoryPackable]
internal sealed partial record ArmWarning(int Arm, string Text, string Code = "");

/// <summary>
/// What a job works out from several arms' members. Measures are in the engine's order, and effects in that of the arms
/// after the baseline.
/// </summary>
[MemoryPackable]
internal sealed partial record Comparison(
    string[] Measures,
    IReadOnlyList<ArmEffects> Effects,
    IReadOnlyList<SensitivityIndex> Indices,
    IReadOnlyList<ArmWarning> Warnings
);
