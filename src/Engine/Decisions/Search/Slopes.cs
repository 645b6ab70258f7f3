namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// How each figure changes with each choice near some plan. Every new trial corrects them by the least that explains it, as
/// in Broyden's (1965) method, so they cost no runs of their own.
/// </summary>
internal sealed class Slopes(int figures, int choices)
{
    private readonly double[][] _slopes = [.. Enumerable.Range(0, figures).Select(_ => new double[choices])];

    public double[] Of(int figure) => _slopes[figure];

    public double Predict(int figure, PlanTrial from, double[] point)
    {
        double value = from.Figures[figure];
        for (int choice = 0; choice < choices; choice++)
        {
            value += _slopes[figure][choice] * (point[choice] - from.Point[choice]);
        }

        return value;
    }

    /// <summary>The nearest count most, since they come last.</summary>
    public void Learn(PlanTrial from, IEnumerable<PlanTrial> trials, int sweeps)
    {
        IEnumerable<PlanTrial> usable = trials.Where(trial => !trial.IsRuledOut && trial != from);
        PlanTrial[] others = [.. usable.OrderByDescending(from.DistanceTo)];
        for (int sweep = 0; sweep < sweeps && !from.IsRuledOut; sweep++)
        {
            Array.ForEach(others, other => Correct(from, other));
        }
    }

    private void Correct(PlanTrial from, PlanTrial other)
    {
        double squares = 0;
        for (int choice = 0; choice < choices; choice++)
        {
            double step = other.Point[choice] - from.Point[choice];
            squares += step * step;
        }

        for (int figure = 0; figure < figures; figure++)
        {
            double miss = (other.Figures[figure] - Predict(figure, from, other.Point)) / squares;
            for (int choice = 0; choice < choices; choice++)
            {
                _slopes[figure][choice] += miss * (other.Point[choice] - from.Point[choice]);
            }
        }
    }
}
