using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>All that decides the numbers of one ensemble, and nothing else.</summary>
internal sealed record Arm
{
    public const string Baseline = "baseline";

    public required Model Model { get; init; }

    /// <summary>The day of each row, from 0.</summary>
    public required double[] Days { get; init; }

    /// <summary>Ordered by slot.</summary>
    public required IReadOnlyList<Symbol> Outputs { get; init; }

    public required int Members { get; init; }

    public required long Seed { get; init; }

    public required Sampling Sampling { get; init; }

    public required SolverSettings Solver { get; init; }

    public required int Trajectories { get; init; }

    public double LastDay => Days[^1];
}
