namespace ZikaCluster.Engine.Computations;

/// <summary>
/// The bytes that a computation is expected to need at most: for what it has gathered, for its result as that is stored, for
/// one item while a thread works on it, and for that item's reply.
/// </summary>
internal readonly record struct Footprint(long Gathered, long Result, long Item, long Reply, long Items);
