namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Decides whether a member should go to the stiff method: whether stability, not accuracy, holds its steps short, with
/// many still to take. It is asked only when a member's count of steps doubles, so an easy member never pays for it.
/// </summary>
internal sealed class StiffnessTest(CompiledSolver solver)
{
    public const int FirstAfter = 256;

    // Dormand–Prince is stable while step × spectral radius is under about 3.3, and the series a little further.
    private const double StabilityLimit = 3.3;
    private const double StepsWorthSaving = 1_000;
    private const int Settling = 8;
    private const int Measuring = 8;

    private readonly int _direction = solver.SharedSlots;
    private ScalarInterpreter? _jacobianTimes;

    /// <summary>A member that is stuck may have any step length, so only its Jacobian counts.</summary>
    public bool Holds(double day, double length, bool isStuck, Func<double[]> slots)
    {
        double left = solver.Arm.LastDay - day;
        double worthSaving = Math.Min(StepsWorthSaving, solver.Arm.Solver.MaxSteps / 2.0);
        if ((!isStuck && left / length < worthSaving) || solver.Arm.Model.Compartments.Length > Limits.Compartments)
        {
            return false;
        }

        double radius = SpectralRadius(slots());
        bool isHeldByStability = isStuck ? radius * left / StabilityLimit > worthSaving : radius * length > StabilityLimit / 2;
        return isHeldByStability && solver.CanTurnStiff;
    }

    // The power method. The mean growth over several products also serves for a complex pair.
    private double SpectralRadius(double[] state)
    {
        int count = solver.Equations.StateSlots.Length;
        IEnumerable<double> anyDirection = Enumerable.Range(1, count).Select(i => Math.Sin(i));
        double[] slots = [.. state, .. anyDirection];
        _jacobianTimes ??= new ScalarInterpreter(Write());
        double logGrowth = 0;
        for (int product = 0; product < Settling + Measuring; product++)
        {
            double[] next = _jacobianTimes.Run(slots);
            double size = next.Max(Math.Abs);
            for (int i = 0; i < count; i++)
            {
                slots[_direction + i] = next[i] / size;
            }

            logGrowth += product < Settling ? 0 : Math.Log(size);
        }

        return Math.Exp(logGrowth / Measuring);
    }

    private Routine Write()
    {
        var code = new CodeBuilder();
        Value[] state = solver.Equations.LoadState(code);
        Value[] slope = solver.Equations.Derivatives(code.Load(Model.TimeSlot), state);
        Value[] direction = [.. Enumerable.Range(_direction, state.Length).Select(code.Load)];
        return code.Finish(Derivatives.Along(slope, state, direction));
    }
}
