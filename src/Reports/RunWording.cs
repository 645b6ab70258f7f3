namespace ZikaCluster.Reports;

/// <summary>The sentences that the summary and the report share.</summary>
internal static class RunWording
{
    private const int ShownFailures = 3;

    public static string WhatRan(Overview overview) =>
        (overview.Arms.Count > 1 ? $"{Figures.Count(overview.Arms.Count, "arm")} of " : "")
        + $"{Figures.Count(overview.Members, "member")} of the model {overview.Model.Name}"
        + (overview.Model.Preset == "default" ? "" : $", preset {overview.Model.Preset}");

    /// <summary>Empty if no member failed.</summary>
    public static IEnumerable<string> Failures(RunResults results)
    {
        Overview overview = results.Overview;
        if (overview.Failed == 0)
        {
            yield break;
        }

        yield return $"{Figures.Count(overview.Failed)} of {Figures.Count(results.Job.TotalMembers, "member")} failed, and "
            + $"{(overview.Failed == 1 ? "is" : "are")} left out of every statistic. run.json lists "
            + (
                overview.Failures.Count < overview.Failed ? $"the first {Figures.Count(overview.Failures.Count)}."
                : overview.Failed == 1 ? "it."
                : "them."
            );
        foreach (Failure failure in overview.Failures.Take(ShownFailures))
        {
            string draws = string.Join(", ", failure.Draws.Take(8).Select(draw => $"{draw.Key} = {Figures.Rounded(draw.Value)}"));
            yield return $"Member {failure.Member}"
                + $"{(results.Job.TotalMembers > overview.Members ? $" of {failure.Arm}" : "")}{(draws.Length > 0 ? $" ({draws})" : "")} "
                + $"stopped on day {Figures.Rounded(failure.Day, digits: 6)}: {failure.Reason}.";
        }
    }
}
