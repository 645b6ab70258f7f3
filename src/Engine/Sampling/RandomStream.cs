using MathNet.Numerics.Distributions;

namespace ZikaCluster.Engine.Sampling;

/// <summary>A stream of random numbers that belongs to one particle in one round, whichever thread runs it.</summary>
internal sealed class RandomStream(long seed, int round, int particle) : Random
{
    // A fit's own rounds count up from 0, so other uses take these. Each budget of a search takes one, counting down.
    public const int PriorRound = -1;
    public const int HistoryRound = -2;
    public const int DailyNoiseRound = -3;
    public const int FirstSearchRound = -10;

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
