using MathNet.Numerics.Distributions;
using MemoryPack;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Points in the space of a model's draws, each with its log-likelihood. A coordinate is the normal score of a draw's level,
/// so every prior is the standard normal, and none has a bound to step over.
/// </summary>
[MemoryPackable]
internal sealed partial record Particles(int Dimensions, double[] Points, double[] LogLikelihoods)
{
    private const double LeastLevel = 1e-300;
    private static readonly double GreatestLevel = Math.BitDecrement(1.0);

    public int Count => LogLikelihoods.Length;

    public Span<double> this[int particle] => Points.AsSpan(particle * Dimensions, Dimensions);

    /// <summary>Strictly between 0 and 1.</summary>
    public static double LevelOf(double score) => Math.Clamp(Normal.CDF(0, 1, score), LeastLevel, GreatestLevel);

    public static Particles Join(IReadOnlyList<Particles> parts)
    {
        List<double> points = [];
        List<double> logLikelihoods = [];
        foreach (Particles part in parts)
        {
            points.AddRange(part.Points);
            logLikelihoods.AddRange(part.LogLikelihoods);
        }

        return new Particles(parts[0].Dimensions, [.. points], [.. logLikelihoods]);
    }

    public Particles Pick(IEnumerable<int> chosen)
    {
        List<double> points = [];
        List<double> logLikelihoods = [];
        foreach (int particle in chosen)
        {
            points.AddRange(this[particle]);
            logLikelihoods.Add(LogLikelihoods[particle]);
        }

        return new Particles(Dimensions, [.. points], [.. logLikelihoods]);
    }

    /// <summary>One coordinate of every particle. The one after the last is the log-likelihood.</summary>
    public double[] Column(int dimension)
    {
        double[] column = [.. LogLikelihoods];
        for (int particle = 0; dimension < Dimensions && particle < column.Length; particle++)
        {
            column[particle] = Points[(particle * Dimensions) + dimension];
        }

        return column;
    }

    public Posterior ToPosterior(Model model) =>
            new(Array.ConvertAll(model.Levels, level => level.Name), Array.ConvertAll(Points, LevelOf));

    public void WriteLevels(int particle, Model model, Span<double> slots)
    {
        for (int level = 0; level < Dimensions; level++)
        {
            slots[model.Levels[level].Slot] = LevelOf(this[particle][level]);
        }
    }
}
