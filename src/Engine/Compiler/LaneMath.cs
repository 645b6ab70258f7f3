using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Functions applied lane by lane, for the calls that <see cref="Elementary"/> leaves. The framework's vector versions choose
/// an algorithm by looking at all the lanes, which would make a member's last digits depend on its neighbours.
/// </summary>
internal static unsafe class LaneMath
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Power<T>(T x, T exponent)
        where T : unmanaged
    {
        double* lanes = (double*)&x;
        double* exponents = (double*)&exponent;
        for (int lane = 0; lane < sizeof(T) / sizeof(double); lane++)
        {
            lanes[lane] = Math.Pow(lanes[lane], exponents[lane]);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Function<T>(T x, Operator function)
        where T : unmanaged
    {
        double* lanes = (double*)&x;
        for (int lane = 0; lane < sizeof(T) / sizeof(double); lane++)
        {
            lanes[lane] = function.Apply(lanes[lane]);
        }

        return x;
    }
}
