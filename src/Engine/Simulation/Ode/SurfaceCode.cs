namespace ZikaCluster.Engine.Simulation;

/// <summary>The code that tells where a member stands towards each surface.</summary>
internal sealed class SurfaceCode
{
    public const int PerSurface = 3;

    public SurfaceCode(Equations equations)
    {
        var code = new CodeBuilder();
        Value time = code.Load(Model.TimeSlot);
        Value[] state = equations.LoadState(code);
        Lowering values = equations.At(time, state);
        List<Surface> surfaces = equations.Surfaces.All;
        Value[] gaps = [.. surfaces.Select(surface => surface.Gap(values))];
        Gaps = code.Finish(gaps);
        Margins = code.Finish(surfaces.Select(surface => surface.Margin(values)));

        SparseRow[] gradients = Derivatives.Of(gaps, [.. state, time]);
        Value[] slope = equations.Derivatives(time, state);
        List<Value> motion = [];
        foreach ((Surface surface, SparseRow gradient) in surfaces.Zip(gradients))
        {
            Value size = code.Constant(0);
            foreach ((int i, Value partial) in gradient.Where(entry => entry.Key < state.Length))
            {
                size += (partial * state[i]).Apply(Op.Abs);
            }

            motion.Add(size);
            motion.Add(Sliding.Speed(gradient, slope));
            motion.Add(Sliding.ChangeOfSpeed(code, gradient, equations.Jump(surface, time, state, values)));
        }

        Motion = code.Finish(motion);
    }

    public Routine Gaps { get; }

    public Routine Margins { get; }

    /// <summary>
    /// For each surface: the size of what its gap is made of, the gap's speed, and what crossing would add to that.
    /// </summary>
    public Routine Motion { get; }

    /// <summary>
    /// A mask: set if a margin may be negative anywhere in a step, to judge by its ends and its middle. It errs towards yes.
    /// </summary>
    public static Value MayCross(Value first, Value middle, Value last)
    {
        Value least = first.With(Op.QuickMin, middle).With(Op.QuickMin, last);
        Value curvature = (first + last).PlusProduct(-2, middle);
        Value turnsBack = (last - first).Apply(Op.Abs) < 4 * curvature;
        return least < first.Code.Constant(0) | (turnsBack & least < curvature);
    }

    /// <summary>The same for one member, where the middle is known not to be negative.</summary>
    public static bool MayDip(double first, double middle, double last)
    {
        double curvature = first + last - (2 * middle);
        double least = Math.Min(first, Math.Min(middle, last));
        bool turnsBack = Math.Abs(last - first) < 4 * curvature;
        return turnsBack && least < curvature;
    }
}
