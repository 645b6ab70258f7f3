namespace ZikaCluster.Grains.Jobs;

/// <summary>The keys, or the ids, of the computations that a job needs. The arms are followed by the samples.</summary>
internal sealed record JobComputations(
    string[] Arms, string? Comparison, string? Fit, string? Decision, string? Scoring, string[] PastFits
)
{
    public string[] All()
    {
        string?[] all = [.. Arms, Comparison, Fit, Decision, Scoring, .. PastFits];
        return [.. all.OfType<string>()];
    }

    public JobComputations Select(Converter<string, string> change)
    {
        return new JobComputations(Each(Arms), IfAny(Comparison), IfAny(Fit), IfAny(Decision), IfAny(Scoring), Each(PastFits));

        string[] Each(string[] names) => Array.ConvertAll(names, change);

        string? IfAny(string? name) => name is null ? null : change(name);
    }
}
