using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>Refuses a run whose results would not fit in memory, or whose fixed steps would not reach its end.</summary>
internal static class SizeChecks
{
    public static void Run(Arm arm, Place place, ProblemList problems)
    {
        double memberValues = (double)arm.Days.Length * arm.Outputs.Count;
        double trajectoryValues = memberValues * arm.Trajectories;
        double bandValues = arm.Members == 1 ? 0 : memberValues * Math.Clamp(arm.Members, 100, Limits.ExactBandMembers);
        if (memberValues > Limits.MemberValues)
        {
            problems.Add(place, Findings.MemberTooLarge(memberValues));
        }
        else if (trajectoryValues > Limits.TrajectoryValues)
        {
            problems.Add(place, Findings.TrajectoriesTooLarge(trajectoryValues));
        }
        else if (bandValues > Limits.BandValues)
        {
            problems.Add(place, Findings.BandsTooLarge(bandValues));
        }

        OfMatrices(arm, place, problems);
        double? fixedSteps = (arm.Model.BurnIn + arm.LastDay) / arm.Solver.Step;
        if (fixedSteps > arm.Solver.MaxSteps)
        {
            problems.Add(place, Findings.TooManyFixedSteps(Math.Ceiling(fixedSteps.Value)));
        }
    }

    /// <summary>The stiff method and the reproduction numbers work on a matrix with a row for each cell.</summary>
    public static void OfMatrices(Arm arm, Place place, ProblemList problems)
    {
        Model model = arm.Model;
        if (model.Compartments.Length <= Limits.Compartments || problems.HasErrors)
        {
            return;
        }

        string? user = arm.Solver.Method == SolverMethod.Stiff ? "the stiff method" : null;
        user ??= model.NeedsR0 ? "r0" : null;
        user ??= arm.ReadsRt ? "rt" : null;
        if (user is not null)
        {
            problems.Add(place, Findings.TooManyCellsForMatrix(user, model.Compartments.Length));
        }
    }
}
