using ZikaCluster.Engine.Compiler;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Support;

/// <summary>An arm, run on this thread with no cluster.</summary>
internal sealed class Solved
{
    private readonly List<double> _scalars = [];

    public Solved(Arm arm, VectorWidth? width = null, Posterior? posterior = null, bool? hasLoops = null)
    {
        var compiled = new CompiledArm(arm, width, posterior, hasLoops);
        var ensemble = new Ensemble(arm);
        foreach (WorkItem item in ensemble.NextRound())
        {
            WorkResult result = EnsembleWork.Run(compiled, item.Index, CancellationToken.None);
            ensemble.Accept(result);
            _scalars.AddRange(result.Members);
        }

        Result = (ArmResult)ensemble.Finish().Value;
    }

    public ArmResult Result { get; }

    /// <summary>Runs the scenario's last arm.</summary>
    public static Solved Of(string scenario, string? model = null, VectorWidth? width = null, string? table = null) =>
        new(Scenarios.Resolve(scenario, model, table).Arms[^1].Arm, width);

    public double[] Series(string output, int member = 0) =>
        Result
            .Trajectories.AsSpan(
                ((member * Result.Outputs.Length) + IndexIn(Result.Outputs, output)) * Result.Days.Length,
                Result.Days.Length
            )
            .ToArray();

    public double At(string output, double day, int member = 0) => Series(output, member)[IndexIn(Result.Days, day)];

    /// <summary>An uncertain quantity or a measure, for each stored member.</summary>
    public double[] Members(string name) =>
        [.. _scalars.Chunk(Result.Parameters.Length + Result.Measures.Length).Select(member => member[ScalarIndex(name)])];

    public double[] Band(string output, int row) =>
        Result
            .Bands.AsSpan(((IndexIn(Result.Outputs, output) * Result.Days.Length) + row) * Statistics.Length, Statistics.Length)
            .ToArray();

    public double[] StatisticsOf(string name) =>
        Result.ScalarStatistics.AsSpan(ScalarIndex(name) * Statistics.Length, Statistics.Length).ToArray();

    private int ScalarIndex(string name) => IndexIn([.. Result.Parameters, .. Result.Measures], name);

    private static int IndexIn<T>(T[] items, T item)
    {
        Assert.Contains(item, items);
        return Array.IndexOf(items, item);
    }
}
