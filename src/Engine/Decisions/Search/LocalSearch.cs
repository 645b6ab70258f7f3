using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Decisions;

/// <summary>Improves one plan by steps, some down the slopes and some at random. They grow while they succeed.</summary>
internal sealed class LocalSearch
{
    private const double FirstReach = 0.15;
    private const double LeastReach = 2e-5;
    private const double MostReach = 0.5;
    private const double Growth = 1.3;
    private const double Shrinkage = 0.55;

    // As shares of the proposals.
    private const double UnmendedShare = 0.2;
    private const double FilledShare = 0.5;
    private const double OneChoiceShare = 0.35;
    private const double TwoChoicesShare = 0.35;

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
        IEnumerable<PlanTrial> nearest = known.OrderBy(start.DistanceTo).Take(3 * (space.Dimensions + 1));
        _slopes.Learn(start, nearest, sweeps: 20);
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
            IEnumerable<double> onwards = Best.Point.Zip(_before.Point, (now, before) => now + (2 * (now - before)));
            points.Add(Mended([.. onwards]));
        }

        points.Add(Mended(Downhill()));
        while (points.Count < count)
        {
            points.Add(_random.NextDouble() < UnmendedShare ? AtRandom() : Mended(AtRandom()));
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
        _reach = Math.Min(MostReach, _reach * (hasImproved ? Growth : Shrinkage));

        // Once it has settled, long steps may still find a better hollow.
        _reach = _reach < LeastReach ? MostReach : _reach;
    }

    private void Consider(PlanTrial trial)
    {
        double violation = _constraints.Violation(trial);
        double least = _constraints.Violation(Best);
        bool isCheaper = trial.Cost < Best.Cost || (trial.Cost == Best.Cost && trial.Value < Best.Value);
        if (violation < least || (violation == least && trial.Beats(_lowest)))
        {
            Best = _lowest = trial;
        }
        else if (violation == least && trial.IsAsGoodAs(_lowest) && isCheaper)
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
        int moved = kind switch
        {
            < OneChoiceShare => 1,
            < OneChoiceShare + TwoChoicesShare => 2,
            _ => point.Length,
        };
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
            if (_random.NextDouble() < FilledShare)
            {
                _repair.Fill(point, Best);
            }

            _repair.Mend(point, Best, margin: 0.02 * _random.NextDouble());
        }

        return point;
    }
}
