using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Strata;

/// <summary>All that one arm's model is resolved from. Later layers of overrides win.</summary>
internal sealed record ModelParts(ModelFile File, IReadOnlyList<Overrides> Layers, IReadOnlyList<Assignment> Measures)
{
    public IReadOnlyList<InterventionEntry> Interventions { get; init; } = [];

    /// <summary>That of a fit's negative-binomial counts.</summary>
    public Formula? Dispersion { get; init; }

    public IReadOnlyList<DriftEntry> Drifts { get; init; } = [];

    /// <summary>The parameters that a search leaves open, by name, and what it judges plans by.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public IReadOnlyList<Assignment> Goals { get; init; } = [];

    /// <summary>
    /// The same with no strata, as if each cell had been written by hand. Null shapes mean that there are none. Null if there
    /// are errors.
    /// </summary>
    public ModelParts? WrittenOut(Shapes? shapes, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        ModelParts parts = shapes is null ? this : new ModelWriter(shapes, this, problems).Write();
        return problems.ErrorCount == errorsBefore ? parts : null;
    }
}
