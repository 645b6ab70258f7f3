using MathNet.Numerics.LinearAlgebra;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Analysis;

/// <summary>
/// Finds a model's non-negative rest points, stable or not, among the states that share the initial state's conserved
/// totals. It runs Newton's method from many starts, so it may miss one, but what it gives is checked to be at rest.
/// </summary>
internal sealed class EquilibriumFinder
{
    private const int MostIterations = 80;
    private const int MostSupports = 32;
    private const double Negligible = 1e-13;
    private readonly Dynamics _dynamics;
    private readonly double[] _diseaseFree;
    private readonly int[] _all;
    private ulong _draws;

    public EquilibriumFinder(Dynamics dynamics, double[]? diseaseFree)
    {
        _dynamics = dynamics;
        _diseaseFree = diseaseFree ?? dynamics.Initial;
        _all = [.. Enumerable.Range(0, dynamics.Count)];
        Scales = dynamics.Calculus.Groups.Scales(dynamics.Initial, _diseaseFree);
        Conserved = FindConserved();
    }

    /// <summary>The usual size of each compartment's group.</summary>
    public double[] Scales { get; }

    /// <summary>The weights of each total that no flow changes, on the state divided by its scales.</summary>
    public IReadOnlyList<double[]> Conserved { get; }

    /// <summary>
    /// The disease-free ones come first. Of a line of rest points, one is given. Guesses are tried as well as random
    /// starts.
    /// </summary>
    public List<double[]> Find(int starts, IEnumerable<double[]> guesses, CancellationToken cancellation)
    {
        List<double[]> found = _dynamics.IsAtRest(_diseaseFree) ? [_diseaseFree] : [];
        Keep(Polish(PseudoTransientContinuation.ToRest(_dynamics, _dynamics.Initial, _all)));
        foreach (double[] guess in guesses)
        {
            Keep(Polish(guess));
        }

        int[][] supports = Supports();
        for (int start = 0; start < starts; start++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] support = supports[start % supports.Length];
            Keep(Polish(Newton(RandomState(support, decades: start / supports.Length % 3 * 3), support, inLogarithms: true)));
            Keep(start % 3 == 0 ? Polish(RandomState([.. _all.Where(_ => Random() < 0.6)], decades: 1)) : null);
        }

        return [.. found.OrderBy(state => _dynamics.Infected.Sum(i => state[i] / Scales[i]))];

        void Keep(double[]? state)
        {
            if (state is not null && !found.Any(other => AreOne(state, other)))
            {
                found.Add(state);
            }
        }
    }

    /// <summary>The rest point that Newton's method reaches from a state, if any.</summary>
    public double[]? Polish(double[]? start) =>
        start is not null
        && Newton(start, _all, inLogarithms: false) is { } state
        && _dynamics.IsAtRest(state)
        && Conserved.All(weights => Math.Abs(Excess(weights, state)) < 1e-9)
            ? state
            : null;

    /// <summary>True if two states are the same rest point, or lie on one line of them.</summary>
    public bool AreOne(double[] a, double[] b) =>
        Distance(a, b) < 1e-7
            ? _dynamics.IsEndemic(a) == _dynamics.IsEndemic(b) || Distance(a, b) < 1e-10
            : a.Zip(b, (x, y) => (0.3 * x) + (0.7 * y)).ToArray() is var between
                && (
                    _dynamics.IsAtRest(between)
                    || (_dynamics.IsEndemic(a) == _dynamics.IsEndemic(b) && LineDirections(a) > 0 && LineDirections(b) > 0)
                );

    public double Distance(double[] a, double[] b) => _all.Max(i => Math.Abs(a[i] - b[i]) / Math.Max(Scales[i], a[i]));

    /// <summary>In how many directions the rest points go on from this one.</summary>
    public int LineDirections(double[] state)
    {
        const double Nudge = 1e-3;
        Matrix<double> system = Linearise(state, _all, Scales, perCapita: false).Matrix;
        return !system.Enumerate().All(double.IsFinite)
            ? 0
            : DenseLinearAlgebra.NullSpace(system, 1e-10).Count(direction => GoesOn(direction, 1) || GoesOn(direction, -1));

        bool GoesOn(double[] direction, int sign) =>
            Polish([.. _all.Select(i => Math.Max(0, state[i] + (sign * Nudge * Scales[i] * direction[i])))]) is { } next
            && Distance(next, state) is > Nudge / 100 and < Nudge * 10;
    }

    // In logarithms, the equations are each compartment's rate per head. That keeps it positive, makes its size no matter,
    // and hides the disease-free root, so the method finds endemic points from far away.
    private double[]? Newton(double[] start, int[] moving, bool inLogarithms)
    {
        double[] state = [.. start];
        for (int iteration = 0; iteration < MostIterations && moving.Length > 0; iteration++)
        {
            double[] units = inLogarithms ? [.. state] : [.. state.Zip(Scales, Math.Max)];
            (Matrix<double> matrix, double[] right) = Linearise(state, moving, units, inLogarithms);
            if (!right.All(double.IsFinite) || !matrix.Enumerate().All(double.IsFinite))
            {
                return null;
            }

            double[] move = DenseLinearAlgebra.Solve(matrix, right);
            double size = move.Max(Math.Abs),
                damping = Math.Min(1, (inLogarithms ? 2 : 1) / size);
            foreach ((int i, double part) in moving.Zip(move))
            {
                double next = inLogarithms ? state[i] * Math.Exp(damping * part) : state[i] + (damping * part * units[i]);
                state[i] = next < Negligible * Scales[i] && !inLogarithms ? 0 : next;
            }

            if (size < 1e-11 || moving.Any(i => !(state[i] < 1e12 * Scales[i]) || (inLogarithms && state[i] < 1e-18 * Scales[i])))
            {
                return size < 1e-11 ? state : null;
            }
        }

        return inLogarithms ? state : null;
    }

    // Each row is scaled to a largest entry of 1, so that slow and fast compartments count alike.
    private (Matrix<double> Matrix, double[] Right) Linearise(double[] state, int[] moving, double[] units, bool perCapita)
    {
        Matrix<double> jacobian = _dynamics.Jacobian(state);
        double[] change = _dynamics.Change(state);
        (double[] Entries, double Right)[] rows =
        [
            .. moving.Select(i =>
                (moving.Select(j => (jacobian[i, j] * units[j]) - (perCapita && i == j ? change[i] : 0)).ToArray(), -change[i])
            ),
            .. Conserved.Select(weights =>
                (moving.Select(j => weights[j] * units[j] / Scales[j]).ToArray(), -Excess(weights, state))
            ),
        ];
        double[] sizes =
        [
            .. rows.Select((row, i) => i < moving.Length && row.Entries.Max(Math.Abs) is > 0 and var size ? size : 1),
        ];
        return (
            DenseLinearAlgebra.Dense(rows.Length, moving.Length, (i, j) => rows[i].Entries[j] / sizes[i]),
            [.. rows.Select((row, i) => row.Right / sizes[i])]
        );
    }

    private double Excess(double[] weights, double[] state) =>
        _all.Sum(i => weights[i] * (state[i] - _dynamics.Initial[i]) / Scales[i]);

    // Found from the rates and not from the flows' ends, so that births equal to deaths count too.
    private List<double[]> FindConserved()
    {
        double[][] samples =
        [
            .. Enumerable
                .Range(0, (2 * _all.Length) + 8)
                .Select(_ => _dynamics.Change(RandomState(_all, decades: 1)))
                .Where(change => change.All(double.IsFinite)),
        ];
        if (samples.Length <= _all.Length)
        {
            return [];
        }

        double[] sizes = [.. _all.Select(i => samples.Max(change => Math.Abs(change[i])) is > 0 and var size ? size : 1)];
        List<double[]> totals = DenseLinearAlgebra.NullSpace(
            DenseLinearAlgebra.Dense(samples.Length, _all.Length, (sample, i) => samples[sample][i] / sizes[i]),
            1e-11
        );
        return totals.Count == 0
            ? []
            :
            [
                .. DenseLinearAlgebra
                    .Dense(_all.Length, totals.Count, (i, total) => totals[total][i] * Scales[i] / sizes[i])
                    .QR()
                    .Q.ToColumnArrays()
                    .Take(totals.Count),
            ];
    }

    // The sets of compartments that can be occupied together: all that infection reaches from each place, and their unions.
    private int[][] Supports()
    {
        int[] healthy = [.. _dynamics.Uninfected.Where(i => _diseaseFree[i] > 0)];
        List<int[]> supports =
        [
            .. _dynamics.Infected.Select(seed => Reach([.. healthy, seed])).DistinctBy(Key).Take(MostSupports),
        ];
        for (int next = 1; next < supports.Count && supports.Count < MostSupports; next++)
        {
            supports =
            [
                .. supports.Concat(supports[..next].Select(other => Reach([.. other, .. supports[next]]))).DistinctBy(Key),
            ];
        }

        return [.. supports.Append(Reach(healthy)).Append(_all).DistinctBy(Key).OrderByDescending(support => support.Length)];

        static string Key(int[] support) => string.Join(',', support);
    }

    private int[] Reach(int[] seeds)
    {
        SortedSet<int> support = [.. seeds];
        for (int before = -1; before < support.Count;)
        {
            before = support.Count;
            double[] change = _dynamics.Change([.. _all.Select(i => support.Contains(i) ? Scales[i] * 1e-3 : 0)]);
            support.UnionWith(_all.Where(i => change[i] > 0));
        }

        return [.. support];
    }

    // The infected are the given number of decades below the rest, since endemic points often hold very few.
    private double[] RandomState(int[] support, int decades)
    {
        double[] state = new double[_all.Length];
        double level = Math.Pow(10, -decades * Random());
        Array.ForEach(support, i =>
            state[i] = Scales[i] * Math.Pow(10, -1.5 * Random()) * (_dynamics.IsInfected(i) ? level : 1)
        );
        return state;
    }

    private double Random() => Hashing.Level(Hashing.At(1, _draws++));
}
