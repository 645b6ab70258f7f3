namespace ZikaCluster.Engine.Fitting;

/// <summary>
/// Where a particle may go next. A leap is a fresh draw from ellipsoids that follow the population, bends and all. A hop
/// is a share of the difference between two guides (ter Braak and Vrugt 2008), and works where no ellipsoid fits.
/// </summary>
internal sealed record Proposal(Ellipsoid[] Ellipsoids, Particles Guides, double HopShare)
{
    private const int GuideCount = 256;
    private const int MostCuts = 3;
    private const int ParticlesPerDimension = 40;

    public static Proposal For(Particles population, double hopShare)
    {
        var whole = Ellipsoid.Around(population);
        return new Proposal(
            [whole, .. Cut(population, whole, MostCuts)],
            population.Pick(Enumerable.Range(0, GuideCount).Select(guide => (int)((long)guide * population.Count / GuideCount))),
            hopShare
        );
    }

    public static Proposal Read(ref ByteReader reader)
    {
        var ellipsoids = new Ellipsoid[reader.Read<int>()];
        for (int i = 0; i < ellipsoids.Length; i++)
        {
            ellipsoids[i] = Ellipsoid.Read(ref reader);
        }

        return new Proposal(ellipsoids, Particles.Read(ref reader), reader.Read<double>());
    }

    public void Write(ByteWriter writer)
    {
        writer.Write(Ellipsoids.Length);
        Array.ForEach(Ellipsoids, ellipsoid => ellipsoid.Write(writer));
        Guides.Write(writer);
        writer.Write(HopShare);
    }

    /// <summary>Returns the logarithm of how much likelier the way back is than the way there.</summary>
    public double Leap(ReadOnlySpan<double> from, Span<double> to, Chance chance)
    {
        Ellipsoids[chance.Next(Ellipsoids.Length)].Draw(to, chance);
        return LogDensity(from) - LogDensity(to);
    }

    /// <summary>The way back is as likely as the way there.</summary>
    public void Hop(ReadOnlySpan<double> from, Span<double> to, Chance chance)
    {
        ReadOnlySpan<double> a = Guides[chance.Next(Guides.Count)],
            b = Guides[chance.Next(Guides.Count)];

        // Lengths vary, since one population can be wide in one place and narrow in another.
        double share = HopShare * Math.Exp((1.5 * chance.NextDouble()) - 0.75);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = from[i] + (share * (a[i] - b[i] + (1e-4 * (chance.NextDouble() - 0.5))));
        }
    }

    // Halves the particles across their longest axis, again and again.
    private static IEnumerable<Ellipsoid> Cut(Particles particles, Ellipsoid around, int cuts)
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
            .SelectMany(half => Cut(half, Ellipsoid.Around(half), cuts - 1));
    }

    private double LogDensity(ReadOnlySpan<double> point)
    {
        Span<double> logs = stackalloc double[Ellipsoids.Length];
        double greatest = double.NegativeInfinity,
            sum = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            greatest = Math.Max(greatest, logs[i] = Ellipsoids[i].LogDensity(point));
        }

        foreach (double log in logs)
        {
            sum += Math.Exp(log - greatest);
        }

        return greatest + Math.Log(sum);
    }
}
