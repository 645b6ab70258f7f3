using System.Text;

namespace ZikaCluster.Engine.Sampling;

/// <summary>Randomness as a pure function of a key and a counter, so that any member can be replayed alone.</summary>
internal static class Hashing
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014) at a given place in its stream.</summary>
    public static ulong At(ulong key, ulong counter) => Mix(Mix(key + (GoldenRatio * (counter + 1))) ^ key);

    public static ulong KeyOf(long seed, string name) =>
        Encoding.UTF8.GetBytes(name).Aggregate(At(0, (ulong)seed), (key, letter) => At(key, letter));

    /// <summary>Strictly between 0 and 1, where every inverse distribution function is finite.</summary>
    public static double Level(ulong bits) => ((long)(bits >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
