using MathNet.Numerics.RootFinding;
using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>A short time over which F and V are taken as constant, with the pulses at its start.</summary>
internal sealed record Slice(double Length, double[] Entries, IReadOnlyList<Pulse> Pulses);

/// <summary>
/// What one period does to a few cases if transmission is divided by λ: the product of the exponentials of F/λ − V over the
/// slices. That is the exponential midpoint rule, whose error falls as the square of their length however stiff the rates.
/// </summary>
internal sealed class Monodromy
{
    // Beyond e^±30, λ counts as 0 or as infinite.
    private const double WidestLogarithm = 30;

    private const double RootTolerance = 1e-11;
    private const int MostIterations = 200;

    private readonly List<Slice> _slices;
    private readonly (int Row, int Column)[] _places;
    private readonly int _infections;
    private readonly Symbol[] _infected;
    private readonly List<int[]> _chains;
    private readonly CancellationToken _cancellation;

    public Monodromy(Dynamics dynamics, List<Slice> slices, CancellationToken cancellation)
    {
        _slices = slices;
        _places = [.. dynamics.ModelDerivatives.InfectionPlaces, .. dynamics.ModelDerivatives.TransitionPlaces];
        _infections = dynamics.ModelDerivatives.InfectionPlaces.Length;
        _infected = dynamics.Model.CompartmentsAt(dynamics.Infected);
        _cancellation = cancellation;
        _chains = Chains();
    }

    /// <summary>True if infection dies out with no transmission.</summary>
    public bool DiesOut => LogRadius(double.PositiveInfinity) < -1e-12;

    /// <summary>The λ at which the spectral radius is 1, or NaN. The search steps out in log λ from a guess.</summary>
    public double Threshold(double guess, double step)
    {
        double near = Math.Log(guess);
        bool isAbove = LogRadius(near) > 0;
        for (; Math.Abs(near) < WidestLogarithm; step *= 3)
        {
            double far = isAbove ? near + step : near - step;
            if ((LogRadius(far) > 0) != isAbove)
            {
                (double low, double high) = isAbove ? (near, far) : (far, near);
                return RootBetween(low, high);
            }

            near = far;
        }

        return isAbove ? double.NaN : 0;
    }

    // The solver tests the function against the same tolerance as the root, so the function is given a slope near 1.
    private double RootBetween(double low, double high)
    {
        double slope = (LogRadius(low) - LogRadius(high)) / (high - low);
        bool isFound = Brent.TryFindRoot(Scaled, low, high, RootTolerance, MostIterations, out double root);
        return isFound ? Math.Exp(root) : double.NaN;

        double Scaled(double logLambda) => LogRadius(logLambda) / slope;
    }

    private double LogRadius(double logLambda)
    {
        double transmission = Math.Exp(-logLambda);
        return _chains.Max(chain => LogRadius(chain, transmission));
    }

    private double LogRadius(int[] chain, double transmission)
    {
        Symbol[] compartments = Array.ConvertAll(chain, i => _infected[i]);
        int[] targets = Array.ConvertAll(_places, place => IndexWithin(chain, place));
        var product = ScaledMatrix.Identity(chain.Length);
        foreach (Slice slice in _slices)
        {
            _cancellation.ThrowIfCancellationRequested();
            foreach (Pulse pulse in slice.Pulses)
            {
                product = ScaledMatrix.OfPulse(pulse, compartments) * product;
            }

            double[] exponent = new double[chain.Length * chain.Length];
            for (int entry = 0; entry < targets.Length; entry++)
            {
                if (targets[entry] >= 0)
                {
                    double factor = entry < _infections ? transmission : -1;
                    exponent[targets[entry]] += slice.Length * factor * slice.Entries[entry];
                }
            }

            product = ScaledMatrix.Exponential(exponent, chain.Length) * product;
        }

        return product.LogRadius();
    }

    private static int IndexWithin(int[] chain, (int Row, int Column) place)
    {
        int row = Array.IndexOf(chain, place.Row);
        int column = Array.IndexOf(chain, place.Column);
        return row < 0 || column < 0 ? -1 : (row * chain.Length) + column;
    }

    // The sets of compartments that all lead to each other. Each has its own scale, since one may be in a trough far below
    // the range of a number while another peaks.
    private List<int[]> Chains()
    {
        int[] all = Vectors.Indices(_infected.Length);
        HashSet<int>[] leadsTo = Array.ConvertAll(all, i => new HashSet<int> { i });
        foreach ((int entry, (int row, int column)) in _places.Index())
        {
            if (_slices.Any(slice => slice.Entries[entry] != 0))
            {
                leadsTo[column].Add(row);
            }
        }

        foreach (Pulse pulse in _slices.SelectMany(slice => slice.Pulses))
        {
            int from = Array.IndexOf(_infected, pulse.Move.From);
            int to = Array.IndexOf(_infected, pulse.Move.To);
            if (from >= 0 && to >= 0)
            {
                leadsTo[from].Add(to);
            }
        }

        // Warshall's (1962) closure.
        foreach (int via in all)
        {
            foreach (HashSet<int> reached in leadsTo.Where(reached => reached.Contains(via)))
            {
                reached.UnionWith(leadsTo[via]);
            }
        }

        return [.. all.Select(ChainOf).DistinctBy(chain => chain[0])];

        int[] ChainOf(int i) => Array.FindAll(all, j => leadsTo[i].SetEquals(leadsTo[j]));
    }
}
