using MemoryPack;

namespace ZikaCluster.Engine.Inference;

internal enum ParticleTaskKind
{
    /// <summary>Find the particles' likelihoods.</summary>
    Weigh,

    /// <summary>Take each particle through some Metropolis moves.</summary>
    Move,

    /// <summary>Draw the counts that each particle would report.</summary>
    Predict,
}

/// <summary>
/// One item of one round of a fit: all that a worker needs besides the scenario. <c>First</c> is its first particle's place
/// in the population, and <c>Power</c> the exponent of the likelihood.
/// </summary>
[MemoryPackable]
internal sealed partial record ParticleTask(
    ParticleTaskKind Kind,
    int Round,
    int First,
    Particles Particles,
    int Moves = 0,
    double Power = 1,
    Proposal? Proposal = null
);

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
    /// <summary>The share of all moves that were taken.</summary>
    public double Acceptance => (double)(IndependenceMovesTaken + EvolutionMovesTaken) / (IndependenceMoves + EvolutionMoves);

    public static Effort Of(IEnumerable<ParticleResult> replies)
    {
        Effort sum = default;
        foreach (ParticleResult reply in replies)
        {
            sum += reply.Effort;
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

/// <summary>
/// What came of a task. Predictions are by particle and period, and the reason is that of the first failure.
/// </summary>
[MemoryPackable]
internal sealed partial record ParticleResult(Particles Particles, double[] Predictions, Effort Effort, string FailureReason);
