namespace ZikaCluster.Engine.Fitting;

internal enum ErrandKind
{
    /// <summary>Find the particles' likelihoods.</summary>
    Weigh,

    /// <summary>Take each particle through some Metropolis moves.</summary>
    Move,

    /// <summary>Draw the counts that each particle would report.</summary>
    Predict,
}

/// <summary>
/// One piece of one round of a fit: all that a worker needs besides the scenario. <c>First</c> is its first particle's place
/// in the population, and <c>Power</c> the exponent of the likelihood.
/// </summary>
internal sealed record Errand(
    ErrandKind Kind,
    int Round,
    int First,
    Particles Particles,
    int Moves = 0,
    double Power = 1,
    Proposal? Proposal = null
)
{
    public static Errand Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        var errand = new Errand(
            reader.Read<ErrandKind>(),
            reader.Read<int>(),
            reader.Read<int>(),
            Particles.Read(ref reader),
            reader.Read<int>(),
            reader.Read<double>()
        );
        return errand.Kind == ErrandKind.Move ? errand with { Proposal = Proposal.Read(ref reader) } : errand;
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        var writer = new ByteWriter();
        writer.Write<int>([(int)Kind, Round, First]);
        Particles.Write(writer);
        writer.Write(Moves);
        writer.Write(Power);
        Proposal?.Write(writer);
        return writer.Written;
    }
}

/// <summary>Counts of what happened to particles.</summary>
internal readonly record struct Effort(long Evaluations, long Failures, long Leaps, long LeapsTaken, long Hops, long HopsTaken)
{
    public static Effort operator +(Effort a, Effort b) =>
        new(
            a.Evaluations + b.Evaluations,
            a.Failures + b.Failures,
            a.Leaps + b.Leaps,
            a.LeapsTaken + b.LeapsTaken,
            a.Hops + b.Hops,
            a.HopsTaken + b.HopsTaken
        );
}

/// <summary>
/// What came of an errand. Predictions are by particle and period, and the reason is that of the first failure.
/// </summary>
internal sealed record ErrandReply(Particles Particles, double[] Predictions, Effort Effort, string FailureReason)
{
    public static ErrandReply Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return new ErrandReply(
            Particles.Read(ref reader),
            [.. reader.ReadCounted<double>()],
            reader.Read<Effort>(),
            reader.ReadText()
        );
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        var writer = new ByteWriter();
        Particles.Write(writer);
        writer.WriteCounted<double>(Predictions);
        writer.Write(Effort);
        writer.WriteText(FailureReason);
        return writer.Written;
    }
}
