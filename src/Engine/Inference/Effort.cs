namespace ZikaCluster.Engine.Inference;

/// <summary>Counts of what happened to particles.</summary>
internal readonly record struct Effort(
    long Evaluations,
    long Failures,
    long IndependenceMoves,
    long IndependenceMovesTaken,
    long EvolutionMoves,
    long EvolutionMovesTaken
)
{
    /// <summary>The share of runs that may fail before it is worth a warning.</summary>
    public const double NotableFailures = 0.05;

    /// <summary>The share of all moves that were taken.</summary>
    public double Acceptance => (double)(IndependenceMovesTaken + EvolutionMovesTaken) / (IndependenceMoves + EvolutionMoves);

    public static Effort Of(IEnumerable<ParticleResult> results)
    {
        Effort sum = default;
        foreach (ParticleResult result in results)
        {
            sum += result.Effort;
        }

        return sum;
    }

    public static Effort operator +(Effort a, Effort b) =>
        new(
            a.Evaluations + b.Evaluations,
            a.Failures + b.Failures,
            a.IndependenceMoves + b.IndependenceMoves,
            a.IndependenceMovesTaken + b.IndependenceMovesTaken,
            a.EvolutionMoves + b.EvolutionMoves,
            a.EvolutionMovesTaken + b.EvolutionMovesTaken
        );
}
