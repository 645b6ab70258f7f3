using System.CommandLine;

namespace ZikaCluster.Cli.Commands;

internal static class AllCommands
{
    public static RootCommand Create()
    {
        var root = new RootCommand("Runs epidemic models as large ensembles, on this machine or on a cluster.")
        {
            ForecastCommand.Create(),
            InitCommand.Create(),
            RunCommand.Create(),
            CheckCommand.Create(),
            ModelsCommand.Create(),
            AnalyzeCommand.Create(),
            ReproduceCommand.Create(),
            JobsCommand.Create(),
            TrackCommand.Create(),
            ServerCommands.Serve(),
            ServerCommands.Silo(),
            ServerCommands.Gateway(),
        };
        Settings.AddTo(root);
        return root;
    }
}
