namespace ZikaCluster.Engine.Decisions;

/// <summary>A bound on one of a trial's figures. The sign is −1 if the figure must be at least the bound.</summary>
internal sealed record Constraint(int Figure, double Bound, int Sign)
{
    // A mean of equal costs can round to just over their sum.
    private const double Rounding = 1e-10;

    /// <summary>Positive if it is broken.</summary>
    public double Excess(double figure) => (Sign * (figure - Bound)) - (Rounding * Math.Abs(Bound));
}

/// <summary>What a plan must keep to under one budget, and so which of two plans is the better.</summary>
internal sealed class Constraints(Goals goals, double budget)
{
    public Constraint[] All { get; } =
    [
        .. goals.Limits.Select(
            (limit, index) => new Constraint(PlanTrial.FirstLimit + index, limit.Bound, limit.IsAtLeast ? -1 : 1)
        ),
        .. double.IsFinite(budget) ? [new Constraint(PlanTrial.CostFigure, budget, Sign: 1)] : Array.Empty<Constraint>(),
    ];

    public IEnumerable<Constraint> BrokenBy(double[] figures) => All.Where(one => one.Excess(figures[one.Figure]) > 0);

    /// <summary>How far it is from being allowed, with each excess as a share of its bound. It is 0 if it is allowed.</summary>
    public double Violation(PlanTrial trial)
    {
        if (trial.IsRuledOut)
        {
            return double.PositiveInfinity;
        }

        double sum = 0;
        foreach (Constraint one in All)
        {
            double scale = one.Bound == 0 ? 1 : Math.Abs(one.Bound);
            sum += Math.Max(0, one.Excess(trial.Figures[one.Figure])) / scale;
        }

        return sum;
    }

    public bool Allow(PlanTrial trial) => Violation(trial) == 0;

    /// <summary>Those that are allowed come first, best first, and then the rest, nearest first.</summary>
    public IOrderedEnumerable<PlanTrial> Ranked(IEnumerable<PlanTrial> trials) =>
        trials.OrderBy(Violation).ThenBy(trial => trial.Value).ThenBy(trial => trial.Cost);

    /// <summary>Of equal plans the cheaper wins. If none is allowed, it is the nearest.</summary>
    public PlanTrial Best(IReadOnlyList<PlanTrial> trials)
    {
        PlanTrial first = Ranked(trials).First();
        IEnumerable<PlanTrial> equals = trials.Where(trial => Allow(trial) && trial.IsAsGoodAs(first));
        return equals.OrderBy(trial => trial.Cost).ThenBy(trial => trial.Value).FirstOrDefault(first);
    }
}
