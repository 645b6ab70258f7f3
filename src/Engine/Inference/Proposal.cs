using MemoryPack;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Where a particle may go next. An independence move is a fresh draw from components that follow the particles, curves and
/// all. A differential evolution move is a share of the difference between two guides (ter Braak and Vrugt 2008), and works
/// where no component fits.
/// </summary>
[MemoryPackable]
internal sealed partial record Proposal(MultivariateT[] Components, Particles Guides, double EvolutionScale)
{
    private const int GuideCount = 256;
    private const int MostCuts = 3;
    private const int ParticlesPerDimension = 40;
    private const double LogLengthRange = 1.5;
    private const double Jitter = 1e-4;

    public static Proposal For(Particles population, double evolutionScale)
    {
        var whole = MultivariateT.Around(population);
        int[] guides = new int[GuideCount];
        for (int guide = 0; guide < GuideCount; guide++)
        {
            guides[guide] = (int)((long)guide * population.Count / GuideCount);
        }

        return new Proposal([whole, .. Cut(population, whole, MostCuts)], population.Pick(guides), evolutionScale);
    }

    /// <summary>Returns the logarithm of how much likelier the way back is than the way there.</summary>
    public double IndependenceMove(ReadOnlySpan<double> from, Span<double> to, RandomStream random)
    {
        Components[random.Next(Components.Length)].Draw(to, random);
        return LogDensity(from) - LogDensity(to);
    }

    /// <summary>The way back is as likely as the way there.</summary>
    public void DifferentialEvolutionMove(ReadOnlySpan<double> from, Span<double> to, RandomStream random)
    {
        ReadOnlySpan<double> a = Guides[random.Next(Guides.Count)];
        ReadOnlySpan<double> b = Guides[random.Next(Guides.Count)];

        // Lengths vary, since one population can be wide in one place and narrow in another.
        double share = EvolutionScale * Math.Exp((LogLengthRange * random.NextDouble()) - (LogLengthRange / 2));
        for (int i = 0; i < to.Length; i++)
        {
            double jitter = Jitter * (random.NextDouble() - 0.5);
            to[i] = from[i] + (share * (a[i] - b[i] + jitter));
        }
    }

    // Halves the particles across their longest axis, again and again.
    private static IEnumerable<MultivariateT> Cut(Particles particles, MultivariateT around, int cuts)
    {
        if (cuts == 0 || particles.Count < 2 * ParticlesPerDimension * particles.Dimensions)
        {
            return [around];
        }

        double[] axis = around.Axis();
        double[] places = new double[particles.Count];
        int[] order = [.. Enumerable.Range(0, particles.Count)];
        for (int index = 0; index < particles.Points.Length; index++)
        {
            places[index / axis.Length] += particles.Points[index] * axis[index % axis.Length];
        }

        Array.Sort(places, order);
        return order
            .Chunk((order.Length + 1) / 2)
            .Select(particles.Pick)
            .SelectMany(half => Cut(half, MultivariateT.Around(half), cuts - 1));
    }

    private double LogDensity(ReadOnlySpan<double> point)
    {
        Span<double> logs = stackalloc double[Components.Length];
        double greatest = double.NegativeInfinity;
        double sum = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = Components[i].LogDensity(point);
            greatest = Math.Max(greatest, logs[i]);
        }

        foreach (double log in logs)
        {
            sum += Math.Exp(log - greatest);
        }

        return greatest + Math.Log(sum);
    }
}
