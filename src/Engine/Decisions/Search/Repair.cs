namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// Moves a proposed plan to where the slopes say that it keeps to its constraints. The best plans spend all that they may, and
/// steps at random would seldom stay on that edge.
/// </summary>
internal sealed class Repair(PlanSpace space, Constraints constraints, Slopes slopes, Random random)
{
    private const int Passes = 4;

    // As shares of the shifts.
    private const double OneRangeShare = 0.4;
    private const double RangesFirstShare = 0.7;
    private const double LeastHarmShare = 0.5;

    /// <summary>It aims inside the bound by a share of what it has to mend, to allow for curvature.</summary>
    public void Mend(double[] point, PlanTrial from, double margin)
    {
        for (int pass = 0; pass < Passes; pass++)
        {
            foreach (Constraint constraint in constraints.All)
            {
                double excess = ExcessAt(point, from, constraint);
                if (excess > 0)
                {
                    Shift(point, from, constraint, -excess * (1 + margin));
                }
            }
        }
    }

    /// <summary>Uses up the room that one of the constraints leaves.</summary>
    public void Fill(double[] point, PlanTrial from)
    {
        Constraint? constraint = constraints.All.Length > 0
            ? constraints.All[random.Next(constraints.All.Length)]
            : null;
        if (constraint is not null && ExcessAt(point, from, constraint) is < 0 and var excess)
        {
            Shift(point, from, constraint, -excess);
        }
    }

    private double ExcessAt(double[] point, PlanTrial from, Constraint constraint) =>
        constraint.Excess(slopes.Predict(constraint.Figure, from, point));

    private void Shift(double[] point, PlanTrial from, Constraint constraint, double change)
    {
        double[] slope = Array.ConvertAll(slopes.Of(constraint.Figure), each => each * constraint.Sign);
        int[] order = Analysis.Vectors.Indices(point.Length, choice => slope[choice] != 0);
        random.Shuffle(order);
        int[] ranges = Array.FindAll(order, choice => space.GapOf(choice) == 0);

        // Often one range takes it all, so that what the proposal meant to try is kept.
        bool movesOne = random.NextDouble() < OneRangeShare;
        if (ranges.Length == order.Length || random.NextDouble() < RangesFirstShare)
        {
            change = ShiftRanges(point, slope, movesOne ? ranges[..Math.Min(1, ranges.Length)] : ranges, change);
            change = ShiftRanges(point, slope, ranges, change);
        }

        // Undoing the proposal's own step would only lead back.
        IOrderedEnumerable<int> lists = order.Except(ranges)
            .OrderBy(choice => point[choice] != from.Point[choice]);
        lists = random.NextDouble() < LeastHarmShare ? lists.ThenBy(HarmPerUnit) : lists;
        foreach (int list in lists.ToArray())
        {
            change = ShiftList(point, list, slope[list], change);
        }

        ShiftRanges(point, slope, ranges, change);

        // Roughly, so that the same few choices are not always the ones to move.
        double HarmPerUnit(int choice)
        {
            double harm = Math.Sign(change) * slopes.Of(PlanTrial.ValueFigure)[choice];
            return harm / slope[choice] * (1 + random.NextDouble());
        }
    }

    /// <summary>Returns the change that is still to be made.</summary>
    private static double ShiftRanges(double[] point, double[] slope, int[] ranges, double change)
    {
        for (int pass = 0; pass < Passes && change != 0; pass++)
        {
            int[] free = Array.FindAll(ranges, choice => slope[choice] * change > 0 ? point[choice] < 1 : point[choice] > 0);
            double perSlope = change / free.Sum(choice => slope[choice] * slope[choice]);
            bool isDone = free.Length > 0;
            foreach (int choice in free)
            {
                double wanted = point[choice] + (perSlope * slope[choice]);
                double reached = Math.Clamp(wanted, 0, 1);
                change -= slope[choice] * (reached - point[choice]);
                point[choice] = reached;
                isDone &= reached == wanted;
            }

            change = isDone ? 0 : change;
        }

        return change;
    }

    // It takes enough steps to mend a constraint, and too few to break one.
    private double ShiftList(double[] point, int choice, double slope, double change)
    {
        double gap = space.GapOf(choice);
        double steps = Math.Abs(Math.Floor(change / Math.Abs(slope * gap)));
        double move = Math.Sign(change) * Math.Sign(slope) * steps * gap;
        double reached = Math.Clamp(point[choice] + move, 0, 1);
        double left = change - (slope * (reached - point[choice]));
        point[choice] = reached;
        return left;
    }
}
