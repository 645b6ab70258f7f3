using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>Keeps one lane's member to a side of each surface, or lets it slide along one.</summary>
internal sealed class Sides
{
    // A test that changes twice within this many days is given the solver's tolerance, or it could change without end.
    private const double ChatterDays = 1;

    private readonly CompiledSolver _solver;
    private readonly List<Surface> _surfaces;
    private readonly LaneSlots _frame;
    private readonly double[] _slots;
    private readonly ScalarInterpreter _gaps;
    private readonly ScalarInterpreter _motion;

    public Sides(LaneContext context, LaneSlots frame)
    {
        _solver = context.Solver;
        _surfaces = _solver.Equations.Surfaces.All;
        _frame = frame;
        _slots = new double[_solver.SharedSlots];
        _gaps = new ScalarInterpreter(_solver.SurfaceCode!.Gaps);
        _motion = new ScalarInterpreter(_solver.SurfaceCode.Motion);
        Crossings = new CrossingFinder(_solver, context.Stepper, frame, _slots);
    }

    public CrossingFinder Crossings { get; }

    public void Begin()
    {
        foreach (Surface surface in _surfaces)
        {
            _frame[surface.Side] = _frame[surface.Changes] = 0;
            _frame[surface.LastChange] = double.NegativeInfinity;
            _frame[surface.LastStay] = double.PositiveInfinity;
        }
    }

    /// <summary>Chooses the sides for the stretch that starts now.</summary>
    public void Choose()
    {
        RestOnZero();
        _frame.CopyTo(_slots);
        double[] gaps = SettleSides();
        double[] motion = _motion.Run(_slots);
        SolverSettings settings = _solver.Arm.Solver;
        for (int i = 0; i < _surfaces.Count; i++)
        {
            Surface surface = _surfaces[i];
            double side = _slots[surface.Side];
            Remember(surface, side);

            int first = SurfaceCode.PerSurface * i;
            double tolerance = settings.Atol + (settings.Rtol * motion[first]);
            double speed = side * motion[first + 1];
            double speedBeyond = speed + (side * motion[first + 2]);
            bool slides = Math.Abs(gaps[i]) <= 2 * tolerance && speed < 0 && speedBeyond > 0;
            double slack = _frame[surface.LastStay] < ChatterDays ? tolerance : 0;

            Set(surface.Side, side);
            Set(surface.IsSliding, ScalarInterpreter.Mask(slides));
            Set(surface.Slack, slides ? 4 * tolerance : slack);
        }
    }

    /// <summary>The flow whose test changed in a good share of the member's steps, if there is one.</summary>
    public Flow? Chattering(double steps)
    {
        for (int i = 0; i < _surfaces.Count; i++)
        {
            if (_frame[_surfaces[i].Changes] > steps / 10 && _surfaces[i].Jumping.Count > 0)
            {
                return _solver.Arm.Model.Flows[_surfaces[i].Jumping.Min];
            }
        }

        return null;
    }

    private void RestOnZero()
    {
        double noise = _solver.Arm.Solver.Atol;
        foreach (Surface surface in _surfaces)
        {
            if (surface.Emptied is { } slot && _frame[slot] < 0 && _frame[slot] > -noise)
            {
                _frame[slot] = 0;
            }
        }
    }

    // One test may stand inside another, so a change of side can change a gap.
    private double[] SettleSides()
    {
        while (true)
        {
            double[] gaps = _gaps.Run(_slots);
            bool isSettled = true;
            for (int i = 0; i < gaps.Length; i++)
            {
                double side = double.IsNaN(gaps[i]) ? double.NaN : Math.Sign(gaps[i]);
                isSettled &= side.Equals(_slots[_surfaces[i].Side]);
                _slots[_surfaces[i].Side] = side;
                _slots[_surfaces[i].IsSliding] = 0;
            }

            if (isSettled)
            {
                return gaps;
            }
        }
    }

    private void Remember(Surface surface, double side)
    {
        if (Math.Abs(_frame[surface.Side]) > 0 && side != _frame[surface.Side])
        {
            _frame[surface.LastStay] = _frame[Model.TimeSlot] - _frame[surface.LastChange];
            _frame[surface.LastChange] = _frame[Model.TimeSlot];
            _frame[surface.Changes]++;
        }
    }

    private void Set(int slot, double value) => _frame[slot] = _slots[slot] = value;
}
