namespace ZikaCluster.Engine.Simulation;

/// <summary>The path of one lane's last step, on which θ runs from 0 to 1.</summary>
internal readonly struct StepCurve(CompiledSolver solver, Stepper stepper, LaneSlots frame)
{
    public double Length => 1 / frame[solver.Slots.StepScale];

    private double StartDay => frame[solver.Slots.StepStart];

    public double DayAt(double theta) => StartDay + (theta * Length);

    public double ThetaOf(double day) => (day - StartDay) * frame[solver.Slots.StepScale];

    public double StateAt(int state, double theta) => stepper.Curve.At(frame, stepper.Curves.Of(state), theta, Length);

    /// <summary>Takes the lane back to a point of the step, and pauses it there as at a breakpoint.</summary>
    public void Rewind(double theta, double day)
    {
        int[] slots = solver.Equations.StateSlots;
        for (int state = 0; state < slots.Length; state++)
        {
            frame[slots[state]] = StateAt(state, theta);
        }

        frame[Model.TimeSlot] = day;
        frame[solver.Slots.Stop] = day;
        frame[solver.Slots.Running] = 0;
    }
}
