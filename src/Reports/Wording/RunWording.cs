namespace ZikaCluster.Reports;

/// <summary>The sentences that the summary and the report share.</summary>
internal static class RunWording
{
    private const int ShownFailures = 3;
    private const int ShownDraws = 8;

    public static string WhatRan(Overview overview)
    {
        string count = Formatting.Count(overview.Members);
        string members = (overview.Members, overview.Stochastic) switch
        {
            (1, false) => Say("1 member"),
            (1, true) => Say("1 stochastic member"),
            (_, false) => Say("{0} members", count),
            _ => Say("{0} stochastic members", count),
        };
        string run = overview.Arms.Count > 1
            ? Say("{0} arms of {1}", Formatting.Count(overview.Arms.Count), members)
            : members;
        string preset = overview.Model.Preset == "default" ? "" : Say(", preset {0}", overview.Model.Preset);
        return Say("{0} of the model {1}", run, overview.Model.Name) + preset;
    }

    /// <summary>Empty if no member failed.</summary>
    public static IEnumerable<string> Failures(RunResults results)
    {
        Overview overview = results.Overview;
        if (overview.Failed == 0)
        {
            yield break;
        }

        string failed = $"{Formatting.Count(overview.Failed)} of {Formatting.Count(results.Job.TotalMembers, "member")}";
        (string verb, string listed) = overview.Failed == 1 ? ("is", "it") : ("are", "them");
        if (overview.Failures.Count < overview.Failed)
        {
            listed = $"the first {Formatting.Count(overview.Failures.Count)}";
        }

        yield return $"{failed} failed, and {verb} left out of every statistic. run.json lists {listed}.";
        bool hasArms = results.Job.TotalMembers > overview.Members;
        foreach (Failure failure in overview.Failures.Take(ShownFailures))
        {
            string arm = hasArms ? $" of {failure.Arm}" : "";
            string day = Formatting.Rounded(failure.Day, digits: 6);
            yield return $"Member {failure.Member}{arm}{DrawsOf(failure)} stopped on day {day}: {failure.Reason}.";
        }
    }

    private static string DrawsOf(Failure failure)
    {
        IEnumerable<string> draws = failure.Draws.Select(draw => $"{draw.Key} = {Formatting.Rounded(draw.Value)}");
        return failure.Draws.Count == 0 ? "" : $" ({string.Join(", ", draws.Take(ShownDraws))})";
    }
}
