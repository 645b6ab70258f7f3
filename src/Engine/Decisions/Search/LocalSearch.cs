using ZikaCluster.Engine.Inference;

namespace ZikaCluster.Engine.Decisions;

/// <summary>Improves one plan by steps, some down the slopes and some at random. They grow while they succeed.</summary>
internal sealed class LocalSearch
{
    private const double FirstReach = 0.15;
    private const double LeastReach = 2e-5;
    private const double MostReach = 0.5;

    private readonly PlanSpace _space;
    private readonly Constraints _constraints;
    private readonly RandomStream _random;
    private readonly Slopes _slopes;
    private readonly Repair _repair;
    private double _reach = FirstReach;

    // The least value so far, so that a run of ties cannot creep upwards.
    private PlanTrial _lowest;

    // Where it was before its last success, and the best plan that was only just not allowed.
    private PlanTrial? _before;
    private PlanTrial? _nearMiss;

    public LocalSearch(
        PlanSpace space, Constraints constraints, PlanTrial start, IEnumerable<PlanTrial> known, RandomStream random
    )
    {
        (_space, _constraints, _random) = (space, constraints, random);
        Best = _lowest = start;
        _slopes = new Slopes(start.Figures.Length, space.Dimensions);
        _slopes.Learn(start, known.OrderBy(start.DistanceTo).Take(3 * (space.Dimensions + 1)), sweeps: 20);
        _repair = new Repair(space, constraints, _slopes, random);
    }

    public PlanTrial Best { get; private set; }

    public IEnumerable<double[]> Propose(int count)
    {
        List<double[]> points = [];
        if (_nearMiss is not null)
        {
            double[] point = [.. _nearMiss.Point];
            _repair.Mend(point, _nearMiss, margin: 0.1);
            points.Add(point);
        }

        if (_before is not null)
        {
            points.Add(Mended([.. Best.Point.Zip(_before.Point, (now, before) => now + (2 * (now - before)))]));
        }

        points.Add(Mended(Downhill()));
        while (points.Count < count)
        {
            points.Add(_random.NextDouble() < 0.2 ? AtRandom() : Mended(AtRandom()));
        }

        return points.Take(count);
    }

    public void Accept(PlanTrial[] trials)
    {
        _slopes.Learn(Best, trials, sweeps: 2);
        PlanTrial start = Best;
        foreach (PlanTrial trial in trials)
        {
            Consider(trial);
        }

        bool hasImproved = Best != start;
        _before = hasImproved ? start : null;
        IEnumerable<PlanTrial> misses = trials.Where(trial => trial.Value < Best.Value && !_constraints.Allow(trial));
        _nearMiss = misses.MinBy(_constraints.Violation);
        _reach = Math.Min(MostReach, _reach * (hasImproved ? 1.3 : 0.55));

        // Once it has settled, long steps may still find a better hollow.
        _reach = _reach < LeastReach ? MostReach : _reach;
    }

    private void Consider(PlanTrial trial)
    {
        (double violation, double least) = (_constraints.Violation(trial), _constraints.Violation(Best));
        if (violation < least || (violation == least && trial.Level < _lowest.Value))
        {
            Best = _lowest = trial;
        }
        else if (
            violation == least && trial.Value <= _lowest.Level && (trial.Cost, trial.Value).CompareTo((Best.Cost, Best.Value)) < 0
        )
        {
            Best = trial;
            _lowest = trial.Value < _lowest.Value ? trial : _lowest;
        }
    }

    private double[] Downhill()
    {
        double[] slope = [.. _slopes.Of(PlanTrial.ValueFigure)];
        for (int choice = 0; choice < slope.Length; choice++)
        {
            bool isBlocked = Best.Point[choice] == (slope[choice] > 0 ? 0 : 1);
            slope[choice] = isBlocked ? 0 : slope[choice];
        }

        double steepest = slope.Max(Math.Abs);
        double step = 2 * _reach * Math.Exp(_random.NextNormal());
        return steepest > 0
            ? [.. Best.Point.Zip(slope, (now, rise) => now - (step * rise / steepest))]
            : AtRandom();
    }

    // Moving only one or two choices finds what moving all would hide, such as one town that is not worth its cost.
    private double[] AtRandom()
    {
        double[] point = [.. Best.Point];
        double kind = _random.NextDouble();
        int moved = kind < 0.35 ? 1 : kind < 0.7 ? 2 : point.Length;
        double size = _reach * Math.Exp(_random.NextNormal());
        int[] order = [.. Enumerable.Range(0, point.Length)];
        _random.Shuffle(order);
        foreach (int choice in order.Take(moved))
        {
            double step = size * _random.NextNormal();
            double gap = _space.GapOf(choice);
            if (gap > 0 && moved <= 2)
            {
                double towards = point[choice] is 0 or 1
                    ? 1 - (2 * point[choice])
                    : Math.Sign(step);
                step = towards * Math.Max(gap, Math.Abs(step));
            }

            point[choice] += step;
        }

        return point;
    }

    private double[] Mended(double[] proposed)
    {
        double[] point = _space.PointOf(_space.ValuesAt(proposed));
        if (!Best.IsRuledOut)
        {
            if (_random.NextDouble() < 0.5)
            {
                _repair.Fill(point, Best);
            }

            _repair.Mend(point, Best, margin: 0.02 * _random.NextDouble());
        }

        return point;
    }
}
