using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>Raises the power of the likelihood by as much as the particles can bear (Jasra et al. 2011).</summary>
internal static class Tempering
{
    private const double KeptShare = 0.5;
    private const double LeastLogRise = -100;
    private const double LogTolerance = 0.02;

    /// <summary>The rise, up to a limit, that leaves half of the effective sample.</summary>
    public static double Rise(double[] logLikelihoods, double most)
    {
        double wanted = KeptShare * logLikelihoods.Count(double.IsFinite);
        if (EffectiveSize(Weights(logLikelihoods, most)) >= wanted)
        {
            return most;
        }

        // The first rise can be 1e-12 and the last 0.5, so it is the logarithm that is bisected.
        double low = LeastLogRise;
        double high = Math.Log(most);
        while (high - low > LogTolerance)
        {
            double middle = (low + high) / 2;
            if (EffectiveSize(Weights(logLikelihoods, Math.Exp(middle))) >= wanted)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Exp(low);
    }

    /// <summary>Also gives the logarithm of the mean weight.</summary>
    public static (Particles Particles, double LogMeanWeight) Resample(Particles particles, double rise, RandomStream random)
    {
        double[] weights = Weights(particles.LogLikelihoods, rise);
        double logMeanWeight = Math.Log(weights.Sum() / weights.Length) + (rise * particles.LogLikelihoods.Max());
        return (particles.Pick(Choose(weights, random.NextDouble())), logMeanWeight);
    }

    /// <summary>Systematic resampling (Kitagawa 1996): as many indices as weights, in order. The offset is from 0 to 1.</summary>
    public static int[] Choose(double[] weights, double offset)
    {
        double gap = weights.Sum() / weights.Length;
        double passed = 0;
        int last = Array.FindLastIndex(weights, weight => weight > 0);
        int[] chosen = new int[weights.Length];
        int particle = 0;
        for (int copy = 0; copy < chosen.Length; copy++)
        {
            double point = (copy + offset) * gap;
            while (particle < last && passed + weights[particle] < point)
            {
                passed += weights[particle];
                particle++;
            }

            chosen[copy] = particle;
        }

        return chosen;
    }

    /// <summary>The greatest is 1.</summary>
    public static double[] Weights(double[] logLikelihoods, double rise)
    {
        double best = logLikelihoods.Max();
        return Array.ConvertAll(logLikelihoods, log => Math.Exp(rise * (log - best)));
    }

    public static double EffectiveSize(double[] weights)
    {
        double squares = weights.Sum(weight => weight * weight);
        return Math.Pow(weights.Sum(), 2) / squares;
    }
}
