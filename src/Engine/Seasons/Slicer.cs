using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>Cuts an orbit into slices over which F and V change little, and takes their entries in the middle of each.</summary>
internal sealed class Slicer
{
    private const int MostSmallSlices = 500_000;

    // Each slice keeps the entries of F and V, and a coupled model has thousands.
    private const int MostEntries = 20_000_000;

    // Of an entry's largest size over the period.
    private const double NotableChange = 0.03;
    private const int MostThirdings = 8;

    private readonly Cycle _cycle;
    private readonly Orbit _orbit;
    private readonly double[] _peaks;
    private readonly List<(OrbitStep Step, double Day, double Length)> _coarse = [];
    private readonly CancellationToken _cancellation;

    public Slicer(Cycle cycle, Orbit orbit, CancellationToken cancellation)
    {
        _cycle = cycle;
        _orbit = orbit;
        _cancellation = cancellation;
        double[][] middles = [.. orbit.Steps.Select(step => EntriesOn(step.Middle, step))];
        _peaks = Vectors.Peaks(middles);
        foreach ((OrbitStep step, double[] middle) in orbit.Steps.Zip(middles))
        {
            Cut(step, step.Day, step.Length, middle, depth: 0);
        }
    }

    public int CoarseCount => _coarse.Count;

    public int MostSlices => Math.Min(MostSmallSlices, MostEntries / Math.Max(1, _peaks.Length));

    /// <summary>With each of the coarsest slices cut into equal parts.</summary>
    public List<Slice> Slices(int parts)
    {
        List<Slice> slices = [];
        OrbitStep? previous = null;
        foreach ((OrbitStep step, double day, double length) in _coarse)
        {
            for (int part = 0; part < parts; part++)
            {
                double middle = day + ((part + 0.5) * length / parts);
                IReadOnlyList<Pulse> pulses = ReferenceEquals(step, previous) ? [] : step.Pulses;
                slices.Add(new Slice(length / parts, EntriesOn(middle, step), pulses));
                previous = step;
            }
        }

        return slices;
    }

    private void Cut(OrbitStep step, double day, double length, double[] middle, int depth)
    {
        double third = length / 3;
        if (depth < MostThirdings && _coarse.Count < MostSlices)
        {
            double[] early = EntriesOn(day + (0.5 * third), step);
            double[] late = EntriesOn(day + (2.5 * third), step);
            if (Differ(early, middle) || Differ(late, middle))
            {
                Cut(step, day, third, early, depth + 1);
                Cut(step, day + third, third, middle, depth + 1);
                Cut(step, day + (2 * third), third, late, depth + 1);
                return;
            }
        }

        _coarse.Add((step, day, length));
    }

    private bool Differ(double[] a, double[] b)
    {
        bool differ = false;
        for (int i = 0; i < a.Length; i++)
        {
            _peaks[i] = Math.Max(_peaks[i], Math.Abs(a[i]));
            differ |= Math.Abs(a[i] - b[i]) > NotableChange * _peaks[i];
        }

        return differ;
    }

    private double[] EntriesOn(double day, OrbitStep step)
    {
        _cancellation.ThrowIfCancellationRequested();
        double[] state = _orbit.StateOn(day, step);
        _cycle.GoTo(day);
        return _cycle.Dynamics.Linearisation(state);
    }
}
