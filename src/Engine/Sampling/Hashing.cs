using System.Runtime.CompilerServices;
using System.Text;
using MathNet.Numerics.Distributions;

namespace ZikaCluster.Engine.Sampling;

/// <summary>Randomness as a pure function of a key and a counter, so that any member can be replayed alone.</summary>
internal static class Hashing
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const int LevelBits = 52;

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014) at a given place in its stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ulong key, ulong counter)
    {
        ulong state = key + (GoldenRatio * (counter + 1));
        return Mix(Mix(state) ^ key);
    }

    /// <summary>The bits for two keys together. Each is already well mixed, so this takes half the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(ulong key, ulong other) => Mix(key + other);

    /// <summary>The next exponential waiting time of a stream, whose state moves on.</summary>
    public static double NextWait(ref ulong state) => -Math.Log(Level(Mix(state += GoldenRatio)));

    /// <summary>The same as vector code, where a state is the bits of a double.</summary>
    public static (Value State, Value Wait) NextWait(Value state)
    {
        state = state.With(Op.SubtractBits, BitConverter.UInt64BitsToDouble(~GoldenRatio + 1));
        Value bits = Folded(state, 30).With(Op.MultiplyBits, BitConverter.UInt64BitsToDouble(FirstMultiplier));
        bits = Folded(bits, 27).With(Op.MultiplyBits, BitConverter.UInt64BitsToDouble(SecondMultiplier));
        Value fromOneToTwo = Folded(bits, 31).Apply(Op.ShiftRight, 64 - LevelBits) | state.Code.Constant(1);
        return (state, -Elementary.LogOfNormal(fromOneToTwo + ((0.5 / (1L << LevelBits)) - 1)));

        static Value Folded(Value bits, int shift) => bits.With(Op.Xor, bits.Apply(Op.ShiftRight, shift));
    }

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Level(ulong bits)
    {
        long step = (long)(bits >> (64 - LevelBits));
        return (step + 0.5) / (1L << LevelBits);
    }

    public static double NormalScore(ulong bits) => Normal.InvCDF(0, 1, Level(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
