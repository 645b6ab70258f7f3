namespace ZikaCluster.Engine.Simulation;

/// <summary>Finds where in a step a member first left a side that it was held to, and takes it back there.</summary>
internal sealed class CrossingFinder(CompiledSolver solver, Stepper stepper, LaneSlots frame, double[] slots)
{
    private const int MostProbes = 200;
    private const int Halvings = 50;

    // A step that runs further than this past a kink may have had no stage before it.
    private const double LateEnough = 0.9;
    private const double ShortestRetake = 1e-9;

    private readonly StepCurve _curve = new(solver, stepper, frame);
    private readonly ScalarInterpreter _margins = new(solver.SurfaceCode!.Margins);
    private int _probes;

    public void Watch()
    {
        if (!ScalarInterpreter.IsSet(frame[solver.Slots.MayHaveCrossed]))
        {
            return;
        }

        _probes = 0;
        double beyond = FindBeyond(0, [.. MarginsAt(0)], 1, [.. MarginsAt(1)]);
        if (double.IsNaN(beyond))
        {
            return;
        }

        double theta = FirstCrossing(beyond);
        double day = Math.Min(_curve.DayAt(theta), frame[Model.TimeSlot]);
        double taken = theta * _curve.Length;
        bool hasFreeStages = solver.Arm.Solver.Step is null && !stepper.Kind.IsSeries();
        bool canRetake = hasFreeStages && taken > ShortestRetake * Math.Max(1, day);
        if (theta < LateEnough && canRetake && IsKinkAt(theta))
        {
            _curve.Rewind(0, _curve.DayAt(0));
            frame[solver.Slots.Length] = 1.05 * taken;
        }
        else
        {
            _curve.Rewind(theta, day);
        }
    }

    private static bool IsBeyond(double[] margins) => Array.Exists(margins, margin => margin < 0);

    private static bool MayDip(double[] first, double[] middle, double[] last)
    {
        for (int i = 0; i < middle.Length; i++)
        {
            if (SurfaceCode.MayDip(first[i], middle[i], last[i]))
            {
                return true;
            }
        }

        return false;
    }

    // A point between two others that lies beyond some surface, or NaN. It looks closer wherever a margin dips.
    private double FindBeyond(double from, double[] first, double to, double[] last)
    {
        double half = (from + to) / 2;
        double[] middle = [.. MarginsAt(half)];
        if (IsBeyond(middle))
        {
            return half;
        }

        double found = double.NaN;
        if (MayDip(first, middle, last) && to - from > ShortestRetake && ++_probes < MostProbes)
        {
            found = FindBeyond(from, first, half, middle);
            found = double.IsNaN(found) ? FindBeyond(half, middle, to, last) : found;
        }

        return double.IsNaN(found) && IsBeyond(last) ? to : found;
    }

    // It ends just beyond the surface, so that the member sets out on the new side.
    private double FirstCrossing(double beyond)
    {
        double within = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double half = (within + beyond) / 2;
            if (IsBeyond(MarginsAt(half)))
            {
                beyond = half;
            }
            else
            {
                within = half;
            }
        }

        return beyond;
    }

    private bool IsKinkAt(double theta)
    {
        double[] margins = MarginsAt(theta);
        for (int i = 0; i < margins.Length; i++)
        {
            if (solver.Equations.Surfaces.All[i].IsKink && margins[i] < 0)
            {
                return true;
            }
        }

        return false;
    }

    private double[] MarginsAt(double theta)
    {
        slots[Model.TimeSlot] = _curve.DayAt(theta);
        for (int state = 0; state < solver.Arm.Model.Compartments.Length; state++)
        {
            slots[solver.Equations.StateSlots[state]] = _curve.StateAt(state, theta);
        }

        return _margins.Run(slots);
    }
}
