using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>What is minimised, or the left side of a limit with its bound. It reads only choices and statistics.</summary>
internal sealed record Goal(string Name, Expr Value, Place Place, double Bound = double.NaN, bool IsAtLeast = false);

/// <summary>A mean over the members, or else the quantile at a level.</summary>
internal sealed record Statistic(Symbol Symbol, double? Level);

/// <summary>
/// What a search judges plans by. Each statistic is of one of the model's last measures, in order, and the last is the
/// mean cost.
/// </summary>
internal sealed record Goals(Goal Minimised, IReadOnlyList<Goal> Limits, IReadOnlyList<Statistic> Statistics)
{
    public IEnumerable<Goal> All => Limits.Prepend(Minimised);

    public bool MinimisesOneMean =>
        Statistics is [{ Level: null } only, _]
        && (Minimised.Value as Variable)?.Slot == only.Symbol.Slot;
}
