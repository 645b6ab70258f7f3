using MathNet.Numerics.LinearAlgebra;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Finds a model's non-negative equilibria, stable or not, among the states that share the initial state's conserved
/// totals. It runs Newton's method from many starts, so it may miss one, but what it gives is checked to be at rest.
/// </summary>
internal sealed class EquilibriumFinder
{
    private const double NearDistance = 1e-7;
    private const double RoundingDistance = 1e-10;
    private const double ConservedTolerance = 1e-11;
    private const double Nudge = 1e-3;
    private readonly Dynamics _dynamics;
    private readonly double[] _diseaseFree;
    private readonly int[] _all;
    private readonly NewtonsMethod _newton;
    private ulong _draws;

    public EquilibriumFinder(Dynamics dynamics, double[]? diseaseFree)
    {
        _dynamics = dynamics;
        _diseaseFree = diseaseFree ?? dynamics.Initial;
        _all = Vectors.Indices(dynamics.Count);
        Scales = dynamics.ModelDerivatives.Groups.Scales(dynamics.Initial, _diseaseFree);
        Conserved = FindConserved();
        _newton = new NewtonsMethod(dynamics, Scales, Conserved);
    }

    /// <summary>The usual size of each compartment's group.</summary>
    public double[] Scales { get; }

    /// <summary>The weights of each total that no flow changes, on the state divided by its scales.</summary>
    public IReadOnlyList<double[]> Conserved { get; }

    /// <summary>
    /// The disease-free ones come first. Of a line of equilibria, one is given. Guesses are tried as well as random
    /// starts.
    /// </summary>
    public List<double[]> Find(int starts, IEnumerable<double[]> guesses, CancellationToken cancellation)
    {
        List<double[]> found = _dynamics.IsAtRest(_diseaseFree) ? [_diseaseFree] : [];
        Try(PseudoTransientContinuation.ToRest(_dynamics, _dynamics.Initial, _all));
        foreach (double[] guess in guesses)
        {
            Try(guess);
        }

        int[][] supports = Supports.Of(_dynamics, _diseaseFree, Scales);
        double[] widened = WidenedScales();

        for (int start = 0; start < starts; start++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] support = supports[start % supports.Length];
            int round = start / supports.Length;
            double[] sizes = start / 3 % 2 == 0 ? Scales : widened;

            double[] state = RandomState(support, sizes, decades: round % 3 * 3);
            Try(_newton.Solve(state, support, inLogarithms: true));
            if (start % 3 == 0)
            {
                int[] some = Array.FindAll(_all, _ => Random() < 0.6);
                Try(RandomState(some, sizes, decades: 1));
            }
        }

        return [.. found.OrderBy(ShareInfected)];

        void Try(double[]? start)
        {
            if (Polish(start) is { } state && !found.Any(other => AreOne(state, other)))
            {
                found.Add(state);
            }
        }
    }

    /// <summary>The equilibrium that Newton's method reaches from a state, if any.</summary>
    public double[]? Polish(double[]? start)
    {
        if (start is null || _newton.Solve(start, _all, inLogarithms: false) is not { } state)
        {
            return null;
        }

        return _dynamics.IsAtRest(state) && _newton.KeepsTotals(state) ? state : null;
    }

    /// <summary>True if two states are the same equilibrium, or lie on one line of them.</summary>
    public bool AreOne(double[] a, double[] b)
    {
        double distance = Distance(a, b);
        bool sameKind = _dynamics.IsEndemic(a) == _dynamics.IsEndemic(b);
        if (distance < NearDistance)
        {
            return sameKind || distance < RoundingDistance;
        }

        double[] between = Array.ConvertAll(_all, i => (0.3 * a[i]) + (0.7 * b[i]));
        if (_dynamics.IsAtRest(between))
        {
            return true;
        }

        // A line of equilibria may curve.
        return sameKind && LineDirections(a) > 0 && LineDirections(b) > 0;
    }

    /// <summary>The largest difference in any compartment, as a share of its size.</summary>
    public double Distance(double[] a, double[] b)
    {
        double distance = 0;
        foreach (int i in _all)
        {
            double size = Math.Max(Scales[i], a[i]);
            distance = double.MaxNumber(distance, Math.Abs(a[i] - b[i]) / size);
        }

        return distance;
    }

    /// <summary>In how many directions the equilibria go on from this one.</summary>
    public int LineDirections(double[] state)
    {
        Matrix<double> system = _newton.Linearise(state, _all, Scales, perCapita: false).Matrix;
        if (!Vectors.AreFinite(system.Enumerate()))
        {
            return 0;
        }

        List<double[]> directions = DenseLinearAlgebra.NullSpace(system, 1e-10);
        return directions.Count(direction => GoesOn(state, direction, 1) || GoesOn(state, direction, -1));
    }

    private double ShareInfected(double[] state) => _dynamics.Infected.Sum(i => state[i] / Scales[i]);

    private bool GoesOn(double[] state, double[] direction, int sign)
    {
        double[] nudged = new double[state.Length];
        foreach (int i in _all)
        {
            double move = sign * Nudge * Scales[i] * direction[i];
            nudged[i] = Math.Max(0, state[i] + move);
        }

        return Polish(nudged) is { } next && Distance(next, state) is > Nudge / 100 and < Nudge * 10;
    }

    // Found from the rates and not from the flows' ends, so that births equal to deaths count too.
    private List<double[]> FindConserved()
    {
        int count = _all.Length;
        List<double[]> changes = [];
        for (int sample = 0; sample < (2 * count) + 8; sample++)
        {
            changes.Add(_dynamics.Change(RandomState(_all, Scales, decades: 1)));
        }

        changes.RemoveAll(change => !Vectors.AreFinite(change));
        if (changes.Count <= count)
        {
            return [];
        }

        double[] sizes = Array.ConvertAll(Vectors.Peaks(changes), peak => peak > 0 ? peak : 1);
        Matrix<double> samples = DenseLinearAlgebra.Dense(changes.Count, count, ScaledChange);
        List<double[]> totals = DenseLinearAlgebra.NullSpace(samples, ConservedTolerance);
        if (totals.Count == 0)
        {
            return [];
        }

        Matrix<double> orthonormal = DenseLinearAlgebra.Dense(count, totals.Count, Weight).QR().Q;
        return [.. orthonormal.ToColumnArrays().Take(totals.Count)];

        double ScaledChange(int sample, int i) => changes[sample][i] / sizes[i];

        double Weight(int i, int total) => totals[total][i] * Scales[i] / sizes[i];
    }

    // A group that starts empty has no scale of its own, and may grow as large as any other.
    private double[] WidenedScales()
    {
        double[] widened = [.. Scales];

        double[] usual = Vectors.Peaks([_dynamics.Initial, _diseaseFree]);
        foreach (int[] group in _dynamics.ModelDerivatives.Groups.All)
        {
            bool isEmpty = group.All(i => usual[i] == 0);
            bool areTallies = _dynamics.Model.CompartmentsAt(group).All(_dynamics.ModelDerivatives.Tallies.Contains);
            if (isEmpty && !areTallies)
            {
                Array.ForEach(group, i => widened[i] = Scales.Max());
            }
        }

        return widened;
    }

    // The infected are the given number of decades below the rest, since endemic points often hold very few.
    private double[] RandomState(int[] support, double[] sizes, int decades)
    {
        double[] state = new double[_all.Length];
        double level = Math.Pow(10, -decades * Random());
        foreach (int i in support)
        {
            double share = Math.Pow(10, -1.5 * Random());
            state[i] = sizes[i] * share * (_dynamics.IsInfected(i) ? level : 1);
        }

        return state;
    }

    private double Random() => Hashing.Level(Hashing.At(1, _draws++));
}
