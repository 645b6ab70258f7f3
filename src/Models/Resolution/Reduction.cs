using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

internal enum ReductionKind
{
    Total,

    /// <summary>A total whose rows already hold nothing from outside its stretch, which may thus end between two rows.</summary>
    WindowedTotal,
    Peak,
    PeakDay,
    Lowest,
    Average,
    Final,
    ValueAt,
    FirstDay,
}

/// <summary>How a member's rows become one number. Without days, it takes in the whole run.</summary>
internal sealed record Reduction(ReductionKind Kind, Expr? From, Expr? Until)
{
    public Expr[] Days => From is null || Until is null ? [] : [From, Until];
}
