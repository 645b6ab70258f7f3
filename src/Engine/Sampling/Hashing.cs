using System.Runtime.CompilerServices;
using System.Text;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Engine.Sampling;

/// <summary>Randomness as a pure function of a key and a counter, so that any member can be replayed alone.</summary>
internal static class Hashing
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const int LevelBits = 52;

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014) at a given place in its stream.</summary>
    public static ulong At(ulong key, ulong counter)
    {
        ulong state = key + (GoldenRatio * (counter + 1));
        return Mix(Mix(state) ^ key);
    }

    /// <summary>The bits for two keys together. Each is already well mixed, so this takes half the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(ulong key, ulong other) => Mix(key + other);

    /// <summary>The next bits of a stream, whose state moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Next(ref ulong state) => Mix(state += GoldenRatio);

    public static ulong KeyOf(long seed, string name)
    {
        ulong key = At(0, (ulong)seed);
        foreach (byte letter in Encoding.UTF8.GetBytes(name))
        {
            key = At(key, letter);
        }

        return key;
    }

    /// <summary>Strictly between 0 and 1, where every inverse distribution function is finite.</summary>
    public static double Level(ulong bits)
    {
        long step = (long)(bits >> (64 - LevelBits));
        return (step + 0.5) / (1L << LevelBits);
    }

    public static double NormalScore(ulong bits) => Normal.InvCDF(0, 1, Level(bits));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
