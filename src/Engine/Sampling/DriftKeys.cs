namespace ZikaCluster.Engine.Sampling;

/// <summary>
/// The keys of each week's drift. They are pure functions of whose drift it is, so the list of a member's ancestors among a
/// filter's particles is all that it takes to run its past again.
/// </summary>
internal sealed class DriftKeys(long seed)
{
    private readonly ulong _ofParticles = Hashing.KeyOf(seed, "drift");
    private readonly ulong _ofFutures = Hashing.KeyOf(seed, "drift to come");

    public ulong OfParticle(int particle, int week)
    {
        ulong ofWeek = Hashing.At(_ofParticles, (ulong)week);
        return Hashing.At(ofWeek, (ulong)particle);
    }

    /// <summary>For a week after the last count.</summary>
    public ulong OfFuture(int member, int week)
    {
        ulong ofWeek = Hashing.At(_ofFutures, (ulong)week);
        return Hashing.At(ofWeek, (ulong)member);
    }
}
