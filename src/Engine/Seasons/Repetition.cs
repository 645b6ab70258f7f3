using ZikaCluster.Engine.Analysis;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Engine.Seasons;

/// <summary>Checks that a model repeats with the period that it was given.</summary>
internal sealed class Repetition(Cycle cycle)
{
    // Room for a period that is given to five digits, such as 30.417 for 365 / 12.
    private const double Tolerance = 1e-4;

    // Room for a table's rounding, and for rows that fall on other days in each period.
    private const double TableTolerance = 0.01;
    private const int MostTurns = 20;
    private const int EvenProbes = 97;

    /// <summary>Why there is no seasonal R0, if the model does not repeat. A run goes on until the last day.</summary>
    public Finding? Obstacle(List<Stretch> first, double lastDay)
    {
        foreach (Intervention intervention in cycle.Endless.Where(IsOutOfStep))
        {
            return Findings.InterventionOutOfStep(intervention.Name, cycle.TimingOf(intervention).Every, cycle.Period);
        }

        return first.Count < Cycle.MostStretches ? RateThatDiffers(first, lastDay) : Findings.SeasonsUnresolved();
    }

    /// <summary>The names of what reads a table that does not repeat, or that does not cover a period.</summary>
    public IEnumerable<string> IrregularSeries()
    {
        Model model = cycle.Model;
        IEnumerable<Series> irregular = model.Series.Where(IsIrregular);
        HashSet<int> levels = [.. irregular.Select(series => series.Level.Slot)];
        IEnumerable<Symbol> symbols = model.BehindRates().Where(symbol => Reads(symbol.Definition));
        IEnumerable<Flow> flows = model.Flows.Where(flow => Reads(flow.Rate));
        return symbols.Select(symbol => symbol.Name).Concat(flows.Select(flow => flow.Name));

        bool Reads(Expr expr) => levels.Overlaps(expr.Slots());
    }

    private bool IsOutOfStep(Intervention intervention)
    {
        Timing timing = cycle.TimingOf(intervention);
        bool switches = intervention.Changes.Count > 0 && timing.For < timing.Every;
        bool moves = intervention.Move is not null && !cycle.IsImport(intervention.Move);
        double spells = cycle.Period / timing.Every;
        return (switches || moves) && Math.Abs(spells - Math.Round(spells)) > 1e-9 * spells;
    }

    private Finding? RateThatDiffers(List<Stretch> first, double lastDay)
    {
        double[] state = OccupiedState();
        List<double> phases = first.ConvertAll(stretch => stretch.Middle);
        for (int probe = 0; probe < EvenProbes; probe++)
        {
            // An irrational offset keeps the probes off the days on which rates jump.
            phases.Add(cycle.Period * (probe + Math.Sqrt(0.5)) / EvenProbes);
        }

        double[] peaks = Vectors.Peaks(phases.Select(phase => RatesOn(phase, state)));
        foreach (int turn in Turns(first.Count, lastDay))
        {
            double offset = turn * cycle.Period;
            IEnumerable<double> ownPhases = cycle.Stretches(turn).Select(stretch => stretch.Middle - offset);
            foreach (double phase in phases.Concat(ownPhases))
            {
                double[] before = RatesOn(phase, state);
                double[] after = RatesOn(offset + phase, state);
                for (int flow = 0; flow < peaks.Length; flow++)
                {
                    double allowed = Tolerance * Math.Min(turn, MostTurns) * peaks[flow];
                    if (Math.Abs(after[flow] - before[flow]) > allowed)
                    {
                        return Findings.RateDoesNotRepeat(cycle.Model.Flows[flow].Name, phase, offset + phase, cycle.Period);
                    }
                }
            }
        }

        return null;
    }

    // The next few periods, and the one in which a run ends.
    private IEnumerable<int> Turns(int stretches, double lastDay)
    {
        int turns = Math.Clamp(Cycle.MostStretches / stretches, 1, MostTurns);
        int last = (int)Math.Clamp(lastDay / cycle.Period, 1, 1e4);
        return Enumerable.Range(1, turns).Union([last]);
    }

    // Uneven shares, so that no rate is zero by symmetry.
    private double[] OccupiedState()
    {
        double[] state = cycle.Dynamics.ModelDerivatives.Groups.Scales(cycle.Dynamics.Initial);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] *= (1 + Math.Cos(i + 1)) / (2 * state.Length);
        }

        return state;
    }

    private double[] RatesOn(double day, double[] state)
    {
        cycle.GoTo(day);
        return cycle.Dynamics.Rates(state);
    }

    private bool IsIrregular(Series series)
    {
        TimeTable table = series.Table;
        double allowed = TableTolerance * Vectors.LargestSize(table.Values);
        if (table.Values.Max() - table.Values.Min() <= allowed)
        {
            return false;
        }

        double[] days = table.Days;
        double spacing = days.Zip(days.Skip(1), (day, next) => next - day)
            .Max();
        if (days[0] > spacing || days[^1] < cycle.Period - spacing)
        {
            return true;
        }

        foreach ((double day, double value) in table.Days.Zip(table.Values))
        {
            double phase = day % cycle.Period;
            (double knot, double level, double slope, _) = table.After(phase);
            double inFirstPeriod = level + (slope * (phase - knot));
            if (day >= cycle.Period && Math.Abs(value - inFirstPeriod) > allowed)
            {
                return true;
            }
        }

        return false;
    }
}
