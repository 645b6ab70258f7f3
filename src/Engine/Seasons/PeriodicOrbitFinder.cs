using MathNet.Numerics.LinearAlgebra;
using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>
/// Finds the periodic solution that the model settles on without infection. It is pseudo-transient continuation (Kelley and
/// Keyes 1998) on the map from one period to the next: each leap stands for more periods than the last, so that births and
/// deaths settle in a few. The leaps keep conserved totals, and stay short while the state is running away.
/// </summary>
internal sealed class PeriodicOrbitFinder(Cycle cycle, List<Stretch> stretches, CancellationToken cancellation)
{
    private const int MostLeaps = 80;
    private const double LongestLeapInDays = 1e6;
    private const double LeapGrowth = 10;
    private const double DriftPerDay = 1e-11;
    private const double Vanished = 1e-14;
    private const double Boundless = 1e30;

    private readonly int[] _moving = cycle.Dynamics.Uninfected;

    /// <summary>Null if it settles on none.</summary>
    public Orbit? From(double[] start)
    {
        double[] scales = cycle.Dynamics.ModelDerivatives.Groups.Scales(start);
        double tolerance = Math.Clamp(DriftPerDay * cycle.Period, 1e-13, 1e-8);
        double[] state = start;
        double periods = 1;
        for (int leap = 0; leap < MostLeaps; leap++)
        {
            if (Orbit.From(cycle, stretches, state, scales, cancellation) is not { } orbit)
            {
                return null;
            }

            double[] peaks = orbit.Peaks;
            if (_moving.Any(i => peaks[i] > Boundless * scales[i]))
            {
                return null;
            }

            // The solver's own error may be all that is left by now.
            double allowed = leap < MostLeaps / 2 ? tolerance : 100 * tolerance;
            if (Closes(orbit, allowed))
            {
                return orbit;
            }

            state = Leap(orbit, ref periods);
            foreach (int i in _moving.Where(i => peaks[i] < Vanished * scales[i]))
            {
                state[i] = state[i] < orbit.Start[i] ? 0 : state[i];
            }

            periods = Math.Min(periods * LeapGrowth, LongestLeapInDays / cycle.Period);
        }

        return null;
    }

    private static bool Closes(Orbit orbit, double tolerance)
    {
        foreach ((double start, double end) in orbit.Start.Zip(orbit.End))
        {
            if (Math.Abs(end - start) > tolerance * end)
            {
                return false;
            }
        }

        return true;
    }

    // With M the map's Jacobian and r the gap, it goes on from the end by ((1 + 1 / periods) − M)⁻¹·M·r.
    private double[] Leap(Orbit orbit, ref double periods)
    {
        int[] occupied = Vectors.Indices(_moving.Length, k => orbit.End[_moving[k]] > 0);
        int[] compartments = Array.ConvertAll(occupied, k => _moving[k]);
        double[] next = [.. orbit.End];
        if (occupied.Length == 0)
        {
            return next;
        }

        Matrix<double> map = Sensitivity(orbit).Block(occupied, occupied);
        double growth = DenseLinearAlgebra.Radius(map) - 1;
        periods = growth > 0 ? Math.Min(periods, 0.5 / growth) : periods;
        double[] gap = Array.ConvertAll(compartments, i => orbit.End[i] - orbit.Start[i]);
        Matrix<double> system = CreateMatrix.DenseDiagonal(occupied.Length, 1 + (1 / periods)) - map;
        Vector<double> further = system.Solve(map * CreateVector.Dense(gap));

        // No compartment is emptied, since it might never fill again.
        double damping = 1;
        foreach ((int i, double change) in compartments.Zip(further))
        {
            damping = change < 0 ? Math.Min(damping, -0.999 * next[i] / change) : damping;
        }

        foreach ((int i, double change) in compartments.Zip(further))
        {
            next[i] += damping * change;
        }

        return Vectors.AreFinite(next) ? next : [.. orbit.End];
    }

    private Matrix<double> Sensitivity(Orbit orbit)
    {
        var product = ScaledMatrix.Identity(_moving.Length);
        foreach (OrbitStep step in orbit.Steps)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Pulse pulse in step.Pulses)
            {
                product = ScaledMatrix.OfPulse(pulse, cycle.Model.CompartmentsAt(_moving)) * product;
            }

            Matrix<double> jacobian = orbit.Method.Jacobian(step.Middle, orbit.StateOn(step.Middle, step));
            product = ScaledMatrix.Exponential((step.Length * jacobian).ToRowMajorArray(), _moving.Length) * product;
        }

        return product.ToMatrix();
    }
}
