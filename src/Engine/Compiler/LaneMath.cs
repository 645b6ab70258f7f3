using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Functions applied lane by lane, outside steps. The framework's vector versions choose an algorithm by looking at all the lanes,
/// which would make a member's last digits depend on its neighbours.
/// </summary>
internal static unsafe class LaneMath
{
    public static T Exp<T>(T x)
        where T : unmanaged => Map(x, &Math.Exp);

    public static T Log<T>(T x)
        where T : unmanaged => Map(x, &Math.Log);

    public static T Sin<T>(T x)
        where T : unmanaged => Map(x, &Math.Sin);

    public static T Cos<T>(T x)
        where T : unmanaged => Map(x, &Math.Cos);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Power<T>(T x, T exponent)
        where T : unmanaged
    {
        for (int lane = 0; lane < sizeof(T) / sizeof(double); lane++)
        {
            ((double*)&x)[lane] = Math.Pow(((double*)&x)[lane], ((double*)&exponent)[lane]);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Map<T>(T x, delegate*<double, double> function)
        where T : unmanaged
    {
        for (int lane = 0; lane < sizeof(T) / sizeof(double); lane++)
        {
            ((double*)&x)[lane] = function(((double*)&x)[lane]);
        }

        return x;
    }
}
