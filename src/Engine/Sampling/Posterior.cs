namespace ZikaCluster.Engine.Sampling;

/// <summary>A fit's draws: for each, the level of every named distribution. Members take them in order, and then again.</summary>
internal sealed record Posterior(string[] Names, double[] Levels)
{
    public int Count => Levels.Length / Names.Length;

    /// <summary>Null for a distribution that was not fitted, such as one that only an arm has.</summary>
    public Func<int, double>? LevelsOf(string name)
    {
        int column = Array.IndexOf(Names, name);
        return column >= 0 ? LevelOf : null;

        double LevelOf(int member) => Levels[(member % Count * Names.Length) + column];
    }
}
