namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// A plan that has been tried. Its figures are what is minimised, its mean cost, and then each limit's left side. They are NaN
/// if it is ruled out. Its point is the same plan, with each choice scaled to lie from 0 to 1.
/// </summary>
internal sealed record PlanTrial(double[] Values, double[] Point, double[] Figures)
{
    public const int ValueFigure = 0;
    public const int CostFigure = 1;
    public const int FirstLimit = 2;

    // The solver's own error, within which two plans are equal.
    private const double Tie = 1e-7;

    public double Value => Figures[ValueFigure];

    public double Cost => Figures[CostFigure];

    public bool IsRuledOut => double.IsNaN(Value);

    /// <summary>The greatest value that counts as equal to its own.</summary>
    private double Ceiling => Value + (Tie * Math.Abs(Value));

    public bool Beats(PlanTrial other) => Ceiling < other.Value;

    public bool IsAsGoodAs(PlanTrial other) => Value <= other.Ceiling;

    /// <summary>The largest difference in any choice, as a share of that choice's range.</summary>
    public double DistanceTo(PlanTrial other)
    {
        double distance = 0;
        for (int choice = 0; choice < Point.Length; choice++)
        {
            distance = Math.Max(distance, Math.Abs(Point[choice] - other.Point[choice]));
        }

        return distance;
    }

    /// <summary>The first of some trials, and then each that is not near one already taken.</summary>
    public static List<PlanTrial> Distinct(IEnumerable<PlanTrial> trials, double apart, int most)
    {
        List<PlanTrial> taken = [];
        foreach (PlanTrial trial in trials.TakeWhile(_ => taken.Count < most))
        {
            if (taken.TrueForAll(other => trial.DistanceTo(other) >= apart))
            {
                taken.Add(trial);
            }
        }

        return taken;
    }
}
