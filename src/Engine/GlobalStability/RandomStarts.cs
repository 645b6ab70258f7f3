using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.GlobalStability;

/// <summary>Starting states that reach every compartment that can hold anyone, and that keep the conserved totals.</summary>
internal sealed class RandomStarts : IDraws
{
    // A pool's size varies by this factor either way.
    private const double Spread = 4;
    private const double Rounding = 1e-7;

    private readonly Model _model;
    private readonly double[] _dayZero;
    private readonly List<Pool> _pools = [];

    public RandomStarts(Dynamics dynamics, EquilibriumFinder finder, IReadOnlyList<Equilibrium> equilibria, double[] dayZero)
    {
        _model = dynamics.Model;
        _dayZero = dayZero;

        // A model with a conserved total often counts shares, whose total must not pass what it starts at.
        bool conservesAny = finder.Conserved.Count > dynamics.ModelDerivatives.Tallies.Length;
        foreach (int[] compartments in Pools(dynamics))
        {
            double initial = compartments.Sum(i => dynamics.Initial[i]);
            double atRest = equilibria.Select(TotalAt).DefaultIfEmpty().Max();
            if (finder.Conserved.Any(weights => Counts(weights, compartments)))
            {
                _pools.Add(new Pool(compartments, initial, initial));
            }
            else if (initial > atRest / Spread)
            {
                _pools.Add(new Pool(compartments, initial / Spread, conservesAny ? initial : initial * Spread));
            }
            else
            {
                // One that starts empty or nearly so, as mosquitoes with Wolbachia may, can still take over.
                double most = atRest > 0 ? atRest : finder.Scales.Max();
                _pools.Add(new Pool(compartments, most / (Spread * Spread * Spread), most));
            }

            double TotalAt(Equilibrium point) => compartments.Sum(i => point.State[i]);
        }
    }

    /// <summary>Shares each pool out at random.</summary>
    public Symbol? Draw(int member, Span<double> slots)
    {
        _dayZero.CopyTo(slots);
        ulong draws = (ulong)member << 32;
        foreach (Pool pool in _pools)
        {
            double[] shares = Array.ConvertAll(pool.Compartments, _ => UnevenShare());
            double total = pool.Least < pool.Most
                ? pool.Least * Math.Pow(pool.Most / pool.Least, Random())
                : pool.Most;
            foreach ((int i, double share) in pool.Compartments.Zip(shares))
            {
                int slot = _model.Compartments[i].Slot;
                slots[slot] = total * share / shares.Sum();
            }
        }

        return null;

        double UnevenShare() => Math.Pow(Math.Log(Random()), 2);

        double Random() => Hashing.Level(Hashing.At(2, draws++));
    }

    private static bool Counts(double[] weights, int[] compartments)
    {
        return compartments.Any(i => Math.Abs(weights[i]) > Rounding);
    }

    // The groups, with those that a flow joins as one, and without the tallies.
    private static List<int[]> Pools(Dynamics dynamics)
    {
        Model model = dynamics.Model;
        List<int[]> pools = [.. dynamics.ModelDerivatives.Groups.All];
        foreach ((Symbol one, Symbol other) in Groups.Links(model))
        {
            int kept = pools.FindIndex(pool => pool.Contains(model.IndexOf(one)));
            int joined = pools.FindIndex(pool => pool.Contains(model.IndexOf(other)));
            if (kept != joined)
            {
                pools[kept] = [.. pools[kept], .. pools[joined]];
                pools.RemoveAt(joined);
            }
        }

        int[] tallies = Array.ConvertAll(dynamics.ModelDerivatives.Tallies, model.IndexOf);
        return pools.ConvertAll(pool => pool.Except(tallies).ToArray());
    }

    /// <summary>Compartments among which the same people or mosquitoes are shared out, and the range of their total.</summary>
    private sealed record Pool(int[] Compartments, double Least, double Most);
}
