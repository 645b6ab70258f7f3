using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>A move that was made on a day, and the share of any one more in its source that it would have taken.</summary>
internal sealed record Pulse(Move Move, double Share);

/// <summary>One step of an orbit. The state is that at its start, after its pulses.</summary>
internal sealed record OrbitStep(double Day, double Length, double[] State, IReadOnlyList<Pulse> Pulses)
{
    public double Middle => Day + (Length / 2);
}

/// <summary>The course of the model without infection, over one period.</summary>
internal sealed class Orbit
{
    // A prime, so that the steps do not fall in time with a shorter cycle within the period.
    private const int FewestSteps = 251;
    private const int MostTries = 200_000;
    private const double Tolerance = 1e-9;
    private const double Negligible = 1e-9;

    private readonly Cycle _cycle;
    private readonly double[] _scales;
    private readonly List<OrbitStep> _steps = [];
    private int _tries;

    private Orbit(Cycle cycle, double[] start, double[] scales)
    {
        _cycle = cycle;
        _scales = scales;
        Method = new ExtrapolatedEuler(cycle);
        Start = End = start;
    }

    public ExtrapolatedEuler Method { get; }

    public IReadOnlyList<OrbitStep> Steps => _steps;

    /// <summary>Before the pulses of day 0.</summary>
    public double[] Start { get; }

    public double[] End { get; private set; }

    /// <summary>The most that each compartment holds.</summary>
    public double[] Peaks => Vectors.Peaks(_steps.Select(step => step.State));

    /// <summary>Null if the solution goes negative, or cannot be followed.</summary>
    public static Orbit? From(
        Cycle cycle,
        List<Stretch> stretches,
        double[] start,
        double[] scales,
        CancellationToken cancellation
    )
    {
        var orbit = new Orbit(cycle, start, scales);
        return stretches.All(stretch => orbit.Cross(stretch, cancellation)) ? orbit : null;
    }

    /// <summary>The state on a day within a step.</summary>
    public double[] StateOn(double day, OrbitStep step)
    {
        double elapsed = day - step.Day;
        return Vectors.NotNegative(Method.Step(step.Day, step.State, elapsed).Best);
    }

    private bool Cross(Stretch stretch, CancellationToken cancellation)
    {
        List<Pulse> pulses = [.. stretch.Moves.Select(move => Make(move, stretch.Start))];
        double longest = _cycle.Period / FewestSteps;
        double length = longest;
        for (double day = stretch.Start; day < stretch.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isLast = day + (1.01 * length) >= stretch.End;
            length = isLast ? stretch.End - day : length;
            (double[] next, double[] rough) = Method.Step(day, End, length);
            double error = ErrorOf(next, rough);
            if (error <= 1)
            {
                _steps.Add(new OrbitStep(day, length, End, pulses));
                End = Vectors.NotNegative(next);
                pulses = [];
                day = isLast ? stretch.End : day + length;
            }

            double growth = 0.8 * Math.Pow(error, -1.0 / ExtrapolatedEuler.Order);
            length = Math.Min(longest, length * Math.Clamp(growth, 0.1, 4));
            bool isNegative = error <= 1 && IsNegative(next);
            if (isNegative || ++_tries > MostTries || day + length == day)
            {
                return false;
            }
        }

        return true;
    }

    private Pulse Make(Move move, double day)
    {
        double[] slots = _cycle.GoTo(day);
        double size = slots[move.Size.Slot];
        End = [.. End];
        double amount = DayZero.Make(_cycle.Model, move, slots, End);
        double shareOfCount = amount < size ? 1 : 0;
        return new Pulse(move, move.IsFraction ? size : shareOfCount);
    }

    private bool IsNegative(double[] state)
    {
        IEnumerable<double> shares = state.Zip(_scales, (value, scale) => value / scale);
        return shares.Min() < -Negligible;
    }

    /// <summary>As a multiple of what is allowed.</summary>
    private double ErrorOf(double[] next, double[] rough)
    {
        double error = 0;
        for (int i = 0; i < next.Length; i++)
        {
            double size = Math.Max(End[i], next[i]) + (Negligible * _scales[i]);
            error = Math.Max(error, Math.Abs(next[i] - rough[i]) / size);
        }

        return double.IsNaN(error) ? double.PositiveInfinity : error / Tolerance;
    }
}
