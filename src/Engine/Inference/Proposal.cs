using MemoryPack;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// Where a particle may go next. A leap is a fresh draw from components that follow the population, bends and all. A hop
/// is a share of the difference between two guides (ter Braak and Vrugt 2008), and works where no ellipsoid fits.
/// </summary>
[MemoryPackable]
internal sealed partial record Proposal(MultivariateT[] Components, Particles Guides, double EvolutionScale)
{
    private const int GuideCount = 256;
    private const int MostCuts = 3;
    private const int ParticlesPerDimension = 40;

    public static Proposal For(Particles population, double evolutionScale)
    {
        var whole = MultivariateT.Around(population);
        return new Proposal(
            [whole, .. Cut(population, whole, MostCuts)],
            population.Pick(Enumerable.Range(0, GuideCount).Select(guide => (int)((long)guide * population.Count / GuideCount))),
            evolutionScale
        );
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
        ReadOnlySpan<double> a = Guides[random.Next(Guides.Count)],
            b = Guides[random.Next(Guides.Count)];

        // Lengths vary, since one population can be wide in one place and narrow in another.
        double share = EvolutionScale * Math.Exp((1.5 * random.NextDouble()) - 0.75);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = from[i] + (share * (a[i] - b[i] + (1e-4 * (random.NextDouble() - 0.5))));
        }
    }

    // Halves the particles across their longest axis, again and again.
    private static IEnumerable<MultivariateT> Cut(Particles particles, MultivariateT around, int cuts)
    {
        if (cuts == 0 || particles.Count < 2 * ParticlesPerDimension * particles.Dimensions)
        {
            return [around];
        }

        double[] axis = around.Axis(),
            places = new double[particles.Count];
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
        double greatest = double.NegativeInfinity,
            sum = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            greatest = Math.Max(greatest, logs[i] = Components[i].LogDensity(point));
        }

        foreach (double log in logs)
        {
            sum += Math.Exp(log - greatest);
        }

        return greatest + Math.Log(sum);
    }
}
