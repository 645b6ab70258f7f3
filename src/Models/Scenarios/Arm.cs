using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>All that decides the numbers of one ensemble, and nothing else.</summary>
internal sealed record Arm
{
    public const string Baseline = "baseline";

    public required Model Model { get; init; }

    /// <summary>The day of each row, from 0.</summary>
    public required double[] Days { get; init; }

    /// <summary>Ordered by slot.</summary>
    public required IReadOnlyList<Symbol> Outputs { get; init; }

    public required int Members { get; init; }

    public required long Seed { get; init; }

    public required SamplingMethod Sampling { get; init; }

    public required SolverSettings Solver { get; init; }

    /// <summary>Null for differential equations.</summary>
    public StochasticSettings? Stochastic { get; init; }

    public required int Trajectories { get; init; }

    /// <summary>The draws that have a dimension of Sobol' points, in order: the baseline's. Any other is random.</summary>
    public IReadOnlyList<string> Dimensions { get; init; } = [];

    /// <summary>The uncertain quantities, by label, that take a second and independent set of draws.</summary>
    public IReadOnlyList<string> Redrawn { get; init; } = [];

    /// <summary>True if members past the usual number are stored too, until they have been paired with another arm's.</summary>
    public bool KeepsEveryMember { get; init; }

    /// <summary>If set, the members are a search's and not the scenario's, and so many in a row share their draws.</summary>
    public int? SearchRepeats { get; init; }

    public int StoredMembers => KeepsEveryMember ? Members : Math.Min(Members, Limits.StoredMembers);

    public double LastDay => Days[^1];

    /// <summary>How many members in a row share their draws.</summary>
    public int Repeats => SearchRepeats ?? Stochastic?.Repeats ?? 1;

    /// <summary>True if an output, a measure or a trigger uses <c>rt</c>.</summary>
    public bool ReadsRt
    {
        get
        {
            IEnumerable<Expr> reduced = Model.Of(SymbolKind.Reduction).Select(symbol => symbol.Definition);
            return Outputs.Concat(Model.Needs([.. reduced, .. Model.Triggers]))
                .Any(symbol => symbol.Kind == SymbolKind.Rt);
        }
    }
}
