using MemoryPack;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Particles that resample only among themselves. <c>Parents</c> gives each particle's place among the survivors of the last
/// stage, and <c>Founders</c> the particle of day 0 that each survivor descends from. It is empty once all have failed.
/// </summary>
[MemoryPackable]
internal sealed partial record Island(MemberStates Survivors, int[] Founders, int[] Parents)
{
    public bool IsLost => Parents.Length == 0;

    /// <summary>The particles of day 0, each of which is its own founder.</summary>
    public static Island Founded(int firstParticle, int particles) =>
        new(
            MemberStates.For(double.NaN, length: 0, particles),
            [.. Enumerable.Range(firstParticle, particles)],
            [.. Enumerable.Range(0, particles)]
        );

    /// <summary>The survivor that is the so-manyth to be drawn. However few are drawn, they spread over the particles.</summary>
    public int Drawn(int draw) => Parents[(int)(GoldenSequence.At(draw) * Parents.Length)];
}

/// <summary>Numbers from 0 to 1, of which the first so many are always evenly spread (Weyl 1916).</summary>
internal static class GoldenSequence
{
    private const double Step = 0.6180339887498949;

    public static double At(int index) => (0.5 + (index * Step)) % 1;
}

/// <summary>An item of a filter: take an island from one stage up to another.</summary>
[MemoryPackable]
internal sealed partial record IslandTask(int Index, int FirstStage, int EndStage, Island Island);

/// <summary>
/// What one stage did to one island. <c>LogLikelihood</c> is that of its counts given those before, and <c>Forecasts</c> holds
/// counts by draw and period.
/// </summary>
[MemoryPackable]
internal sealed partial record StageOutcome(
    Generation Survivors, double LogLikelihood, double EffectiveParticles, double[] Forecasts
);

[MemoryPackable]
internal sealed partial record IslandResult(Island Island, StageOutcome[] Stages, Effort Effort, string FailureReason);
