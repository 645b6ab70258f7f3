namespace ZikaCluster.Models.Scenarios;

/// <summary>Refuses a run whose results would not fit in memory.</summary>
internal static class SizeChecks
{
    public static void Run(Arm arm, Place place, ProblemList problems)
    {
        double cells = (double)arm.Days.Length * arm.Outputs.Count;
        const string Fewer = "name fewer 'outputs', or use a longer 'step'";
        _ =
            Fits(cells, Limits.MemberValues, "rows × outputs", Fewer)
            && Fits(
                cells * arm.Trajectories,
                Limits.TrajectoryValues,
                "rows × outputs × trajectories",
                $"keep fewer 'trajectories', {Fewer}"
            )
            && Fits(
                arm.Members == 1 ? 0 : cells * Math.Clamp(arm.Members, 100, Limits.ExactBandMembers),
                Limits.BandValues,
                $"rows × outputs × members (counted from 100 to {Wording.Count(Limits.ExactBandMembers)})",
                Fewer
            );

        if (arm.Solver.Step is { } step && arm.LastDay / step > arm.Solver.MaxSteps)
        {
            problems.Error(
                place,
                $"rk4 needs {Wording.Count(Math.Ceiling(arm.LastDay / step))} steps, over 'max_steps'; raise that, or the solver's 'step'"
            );
        }

        bool Fits(double size, int limit, string what, string mend)
        {
            if (size > limit)
            {
                problems.Error(place, $"{what} is {Wording.Count(size)}, over the limit of {Wording.Count(limit)}; {mend}");
            }

            return size <= limit;
        }
    }
}
