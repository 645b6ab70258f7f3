using System.Numerics;

namespace ZikaCluster.Engine.Sampling;

/// <summary>One dimension of Sobol's (1967) sequence, with a random linear scramble and digital shift (Matoušek 1998).</summary>
internal sealed class SobolSequence
{
    private const int Bits = 32;

    // Joe and Kuo's (2008) first direction numbers for dimensions 2 to 32. Later dimensions take odd numbers from a hash.
    private static readonly byte[][] FirstNumbers =
    [
        [1],
        [1, 3],
        [1, 3, 1],
        [1, 1, 1],
        [1, 1, 3, 3],
        [1, 3, 5, 13],
        [1, 1, 5, 5, 17],
        [1, 1, 5, 5, 5],
        [1, 1, 7, 11, 19],
        [1, 1, 5, 1, 1],
        [1, 1, 1, 3, 11],
        [1, 3, 5, 5, 31],
        [1, 3, 3, 9, 7, 49],
        [1, 1, 1, 15, 21, 21],
        [1, 3, 1, 13, 27, 49],
        [1, 1, 1, 15, 7, 5],
        [1, 3, 1, 15, 13, 25],
        [1, 1, 5, 5, 19, 61],
        [1, 3, 7, 11, 23, 15, 103],
        [1, 3, 7, 13, 13, 15, 69],
        [1, 1, 3, 13, 7, 35, 63],
        [1, 3, 5, 9, 1, 25, 53],
        [1, 3, 1, 13, 9, 35, 107],
        [1, 3, 1, 5, 27, 61, 31],
        [1, 1, 5, 11, 19, 41, 61],
        [1, 3, 5, 3, 3, 13, 69],
        [1, 1, 7, 13, 1, 19, 1],
        [1, 3, 7, 5, 13, 19, 59],
        [1, 1, 3, 9, 25, 29, 41],
        [1, 3, 5, 13, 23, 1, 55],
        [1, 3, 7, 3, 13, 59, 17],
    ];

    private static readonly List<uint> Polynomials = [];
    private readonly ulong[] _directions;
    private readonly ulong _shift;

    /// <summary>Dimensions count from 0.</summary>
    public SobolSequence(int dimension, ulong key)
    {
        _directions = [.. Directions(dimension).Select(direction => Scramble(direction, key))];
        _shift = Hashing.At(key, Bits);
    }

    public double Level(int member)
    {
        ulong point = _shift;
        for (int rest = member; rest != 0; rest &= rest - 1)
        {
            point ^= _directions[BitOperations.TrailingZeroCount(rest)];
        }

        return Hashing.Level(point);
    }

    public static uint[] Directions(int dimension)
    {
        uint polynomial = dimension == 0 ? 0 : PrimitivePolynomial(dimension - 1);
        int degree = dimension == 0 ? Bits : BitOperations.Log2(polynomial);
        uint[] directions = new uint[Bits];
        for (int k = 0; k < degree; k++)
        {
            directions[k] = FirstNumber(dimension, k) << (Bits - 1 - k);
        }

        for (int k = degree; k < Bits; k++)
        {
            directions[k] = directions[k - degree] >> degree;
            for (int back = 1; back <= degree; back++)
            {
                directions[k] ^= ((polynomial >> (degree - back)) & 1) * directions[k - back];
            }
        }

        return directions;
    }

    private static uint FirstNumber(int dimension, int k)
    {
        if (dimension == 0)
        {
            return 1;
        }

        if (dimension <= FirstNumbers.Length)
        {
            return FirstNumbers[dimension - 1][k];
        }

        return (uint)Hashing.At((ulong)dimension, (ulong)k) | 1;
    }

    // Each bit flips itself and a random set of the bits below it, which keeps the points' strata.
    private static ulong Scramble(uint direction, ulong key)
    {
        ulong scrambled = 0;
        for (int bit = 0; bit < Bits; bit++)
        {
            bool isSet = (direction << bit) >> (Bits - 1) != 0;
            if (isSet)
            {
                ulong flips = Hashing.At(key, (ulong)bit) | (1UL << 63);
                scrambled ^= flips >> bit;
            }
        }

        return scrambled;
    }

    private static uint PrimitivePolynomial(int index)
    {
        lock (Polynomials)
        {
            // Every one of them is odd, and the first is x + 1.
            uint first = Polynomials.Count == 0 ? 0b11 : Polynomials[^1] + 2;
            for (uint candidate = first; Polynomials.Count <= index; candidate += 2)
            {
                if (IsPrimitive(candidate))
                {
                    Polynomials.Add(candidate);
                }
            }

            return Polynomials[index];
        }
    }

    // Primitive means that the powers of x pass through every other non-zero remainder before they return to 1.
    private static bool IsPrimitive(uint polynomial)
    {
        int degree = BitOperations.Log2(polynomial);
        uint power = 1;
        uint period = 0;
        do
        {
            power <<= 1;
            power ^= (power >> degree) * polynomial;
            period++;
        } while (power != 1);

        return period == (1u << degree) - 1;
    }
}
