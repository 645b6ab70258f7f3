using System.Numerics;

namespace ZikaCluster.Engine.Sampling;

/// <summary>One member in each of n equal strata (McKay, Beckman and Conover 1979), with no table of the shuffle.</summary>
internal static class LatinHypercube
{
    private const int Rounds = 6;

    public static double Level(ulong key, int member, int members)
    {
        uint stratum = Shuffle(~key, (uint)member, (uint)members);
        double within = Hashing.Level(Hashing.At(key, (ulong)member));
        return Math.Min((stratum + within) / members, Math.BitDecrement(1.0));
    }

    // A Feistel network permutes a power of four; repeating it until it lands in range permutes n (Black and Rogaway 2002).
    private static uint Shuffle(ulong key, uint index, uint count)
    {
        int half = Math.Max(2, (BitOperations.Log2(count) + 2) / 2);
        uint mask = (1u << half) - 1;
        do
        {
            uint left = index >> half;
            uint right = index & mask;
            for (ulong round = 0; round < Rounds; round++)
            {
                uint hash = (uint)Hashing.At(key, (round << 32) | right);
                (left, right) = (right, left ^ (hash & mask));
            }

            index = (left << half) | right;
        } while (index >= count);

        return index;
    }
}
