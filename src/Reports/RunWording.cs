namespace ZikaCluster.Reports;

/// <summary>The sentences that the summary and the report share.</summary>
internal static class RunWording
{
    private const int ShownFailures = 3;
    private const int ShownDraws = 8;

    public static string WhatRan(Overview overview) =>
        (overview.Arms.Count > 1 ? $"{Figures.Count(overview.Arms.Count, "arm")} of " : "")
        + $"{Figures.Count(overview.Members, overview.Stochastic ? "stochastic member" : "member")} of the model {overview.Model.Name}"
        + (overview.Model.Preset == "default" ? "" : $", preset {overview.Model.Preset}");

    /// <summary>Empty if no member failed.</summary>
    public static IEnumerable<string> Failures(RunResults results)
    {
        Overview overview = results.Overview;
        if (overview.Failed == 0)
        {
            yield break;
        }

        string failed = $"{Figures.Count(overview.Failed)} of {Figures.Count(results.Job.TotalMembers, "member")}";
        (string verb, string listed) = overview.Failed == 1 ? ("is", "it") : ("are", "them");
        if (overview.Failures.Count < overview.Failed)
        {
            listed = $"the first {Figures.Count(overview.Failures.Count)}";
        }

        yield return $"{failed} failed, and {verb} left out of every statistic. run.json lists {listed}.";
        bool hasArms = results.Job.TotalMembers > overview.Members;
        foreach (Failure failure in overview.Failures.Take(ShownFailures))
        {
            string arm = hasArms ? $" of {failure.Arm}" : "";
            string day = Figures.Rounded(failure.Day, digits: 6);
            yield return $"Member {failure.Member}{arm}{DrawsOf(failure)} stopped on day {day}: {failure.Reason}.";
        }
    }

    private static string DrawsOf(Failure failure)
    {
        IEnumerable<string> draws = failure.Draws.Select(draw => $"{draw.Key} = {Figures.Rounded(draw.Value)}");
        return failure.Draws.Count == 0 ? "" : $" ({string.Join(", ", draws.Take(ShownDraws))})";
    }
}
