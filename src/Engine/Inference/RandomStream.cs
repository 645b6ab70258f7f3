using MathNet.Numerics.Distributions;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>A stream of random numbers that belongs to one particle in one round, whichever thread runs it.</summary>
internal sealed class RandomStream(long seed, int round, int particle) : Random
{
    private readonly ulong _key = KeyOf(seed, round, particle);
    private ulong _count;

    public override double NextDouble() => Hashing.Level(Hashing.At(_key, _count++));

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public double NextNormal() => Normal.InvCDF(0, 1, NextDouble());

    protected override double Sample() => NextDouble();

    private static ulong KeyOf(long seed, int round, int particle)
    {
        ulong ofFit = Hashing.KeyOf(seed, "fit");
        ulong ofRound = Hashing.At(ofFit, (ulong)round);
        return Hashing.At(ofRound, (ulong)particle);
    }
}
