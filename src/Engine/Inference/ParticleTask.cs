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

/// <summary>
/// What came of a task. Predictions are by particle and period, and the reason is that of the first failure.
/// </summary>
[MemoryPackable]
internal sealed partial record ParticleResult(Particles Particles, double[] Predictions, Effort Effort, string FailureReason);
