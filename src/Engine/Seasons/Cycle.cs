using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Seasons;

/// <summary>Days between which the rates are smooth, and the moves that are made on the first.</summary>
internal sealed record Stretch(double Start, double End, IReadOnlyList<Move> Moves)
{
    public double Middle => (Start + End) / 2;
}

/// <summary>
/// A model's values at any time, as they are in the long run: each series repeats its first period, and each timed
/// intervention that never ends has always been going.
/// </summary>
internal sealed class Cycle
{
    public const int MostStretches = 50_000;

    // Breakpoints closer than this share of the period count as one.
    private const double Rounding = 1e-10;

    private readonly double[] _dayZero;
    private readonly double[] _slots;
    private readonly BreakpointFinder[] _tests;

    public Cycle(Dynamics dynamics, double[] dayZero, double period)
    {
        Dynamics = dynamics;
        Period = period;
        _dayZero = dayZero;
        _slots = [.. dayZero];
        Endless = [.. Model.Interventions.Where(NeverEnds)];
        var tests = new Breakpoints(Model, Model.Flows.Rates(), new SlotCounter(Model.Symbols.Count));
        _tests = [.. tests.All.Select(test => new BreakpointFinder(test))];
    }

    public Dynamics Dynamics { get; }

    public Model Model => Dynamics.Model;

    public double Period { get; }

    public Intervention[] Endless { get; }

    public Timing TimingOf(Intervention intervention) => intervention.TimingAt(_dayZero);

    /// <summary>True if it brings cases from outside the infected, so that no run with it is free of infection.</summary>
    public bool IsImport(Move? move)
    {
        InfectionMarks infection = Model.Infection;
        return infection.Holds(move?.To) && !infection.Holds(move?.From);
    }

    /// <summary>Gives the dynamics the values of a day, and returns them. The next call overwrites them.</summary>
    public double[] GoTo(double day)
    {
        double phase = Modulo(day, Period);
        _slots[Model.TimeSlot] = day;
        foreach (Series series in Model.Series)
        {
            (double knot, double level, double slope, _) = series.Table.After(phase);
            _slots[series.Knot.Slot] = knot + (day - phase);
            _slots[series.Level.Slot] = level;
            _slots[series.Slope.Slot] = slope;
        }

        foreach (Intervention intervention in Endless)
        {
            Timing timing = TimingOf(intervention);
            double intoSpell = double.IsFinite(timing.Every) ? Modulo(day - timing.From, timing.Every) : 0;
            bool isOn = intoSpell < timing.For;
            _slots[intervention.Switch.Slot] = isOn ? 1 : 0;
        }

        Model.Recompute(_slots);
        Dynamics.Use(_slots);
        return _slots;
    }

    /// <summary>Those of the first period, or of a later one. It stops short once there are too many.</summary>
    public List<Stretch> Stretches(int turn = 0)
    {
        double offset = turn * Period;
        double tolerance = Rounding * Period;
        List<Stretch> stretches = [];
        List<Move> moves = [];
        double start = offset;
        foreach ((double phase, Move? move) in KnownBreakpoints().Append((Period, null)))
        {
            double end = offset + phase;
            while (end - start > tolerance && stretches.Count < MostStretches)
            {
                double next = NextTestChange(start + (tolerance / 2), end);
                next = end - next > tolerance ? next : end;
                stretches.Add(new Stretch(start, next, moves));
                (start, moves) = (next, []);
            }

            if (move is not null)
            {
                moves.Add(move);
            }
        }

        return stretches;
    }

    private static double Modulo(double x, double length) => x - (length * Math.Floor(x / length));

    private bool NeverEnds(Intervention intervention)
    {
        Timing timing = TimingOf(intervention);
        bool goesOn = double.IsInfinity(timing.For) || double.IsFinite(timing.Every);
        return intervention.When is null && double.IsInfinity(timing.Until) && goesOn;
    }

    // The knots of series, and the starts and ends of spells, in order within a period.
    private IEnumerable<(double Phase, Move? Move)> KnownBreakpoints()
    {
        double last = Period * (1 - Rounding);
        List<(double Phase, Move? Move)> found = [];
        foreach (double day in Model.Series.SelectMany(series => series.Table.Days))
        {
            found.Add((day, null));
        }

        foreach (Intervention intervention in Endless)
        {
            Timing timing = TimingOf(intervention);
            Move? move = IsImport(intervention.Move) ? null : intervention.Move;
            double spells = Math.Min(Math.Round(Period / timing.Every), MostStretches);
            for (int spell = 0; spell < spells; spell++)
            {
                // A start that rounding puts at the very end of the period belongs to its beginning.
                double start = Modulo(timing.From + (spell * Period / spells), Period);
                found.Add((start < last ? start : 0, move));
                found.Add((Modulo(start + timing.For, Period), null));
            }
        }

        found.RemoveAll(one => !(one.Phase >= 0 && one.Phase < last));
        return found.OrderBy(one => one.Phase);
    }

    // A change that cannot be found is left to error control.
    private double NextTestChange(double from, double latest)
    {
        double[] slots = GoTo((from + latest) / 2);
        foreach (BreakpointFinder test in _tests)
        {
            latest = double.MinNumber(latest, test.After(slots, from, latest).Until);
        }

        return latest;
    }
}
