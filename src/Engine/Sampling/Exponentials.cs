using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Sampling;

/// <summary>Exponential waiting times from random bits, by the ziggurat of Marsaglia and Tsang (2000).</summary>
internal static class Exponentials
{
    private const int Layers = 256;

    // Where the tail starts, and the area of each layer.
    private const double Tail = 7.69711747013105;
    private const double Area = 3.949659822581556e-3;

    private static readonly double[] Edges = FindEdges();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ulong bits)
    {
        int layer = (int)(bits % Layers);
        double x = Hashing.Level(bits) * Edges[layer];
        return x < Edges[layer + 1] ? x : OfEdge(bits, layer, x);
    }

    private static double OfEdge(ulong bits, int layer, double x)
    {
        if (layer == 0)
        {
            return Tail + Of(Hashing.At(bits, 0));
        }

        double height = double.Lerp(Math.Exp(-Edges[layer]), Math.Exp(-Edges[layer + 1]), Hashing.Level(Hashing.At(bits, 1)));
        return height < Math.Exp(-x) ? x : Of(Hashing.At(bits, 0));
    }

    private static double[] FindEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = Area * Math.Exp(Tail);
        edges[1] = Tail;
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = -Math.Log((Area / edges[layer - 1]) + Math.Exp(-edges[layer - 1]));
        }

        return edges;
    }
}
