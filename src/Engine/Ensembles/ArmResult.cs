namespace ZikaCluster.Engine.Ensembles;

/// <summary>A member that stopped, with the day-0 values of its uncertain quantities. Release 0.1.0 stored no code.</summary>
internal sealed record Failure(int Member, double Day, string Reason, double[] Values, string Code = "");

/// <summary>The numbers of one finished arm. Names are in the engine's order, and NaN is undefined.</summary>
internal sealed record ArmResult
{
    public required int Members { get; init; }

    public required int Failed { get; init; }

    /// <summary>The first of them.</summary>
    public required IReadOnlyList<Failure> Failures { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>One for each warning. Null if release 0.1.0 stored it.</summary>
    public IReadOnlyList<string>? WarningCodes { get; init; }

    public required double[] Days { get; init; }

    public required string[] Outputs { get; init; }

    /// <summary>The uncertain quantities.</summary>
    public required string[] Parameters { get; init; }

    public required string[] Measures { get; init; }

    /// <summary>The statistics of each parameter, then of each measure.</summary>
    public required double[] ScalarStatistics { get; init; }

    /// <summary>By measure. Null unless the members are stochastic.</summary>
    public ChanceFigures[]? Chance { get; init; }

    /// <summary>By output, row and statistic. Empty for one member.</summary>
    public required double[] Bands { get; init; }

    /// <summary>By member, output and row.</summary>
    public required double[] Trajectories { get; init; }
}
