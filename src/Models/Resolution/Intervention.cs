using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>A change to a parameter. It is alone if no other sets, adds to or carries into that parameter.</summary>
internal sealed record Change(ChangeKind Kind, Symbol Parameter, Symbol Amount, bool IsAlone)
{
    /// <summary>True if, at these day-0 values, it leaves its parameter as it is at all times.</summary>
    public bool IsIdle(ReadOnlySpan<double> slots)
    {
        bool isKnown = IsAlone && !Parameter.IsComputed;
        return !Amount.IsComputed
            && Kind switch
            {
                ChangeKind.Set => isKnown && slots[Amount.Slot] == slots[Parameter.Slot],
                ChangeKind.Multiply => slots[Amount.Slot] == 1 || (isKnown && slots[Parameter.Slot] == 0),
                _ => slots[Amount.Slot] == 0,
            };
    }
}

internal sealed record Move(Symbol? From, Symbol? To, Symbol Size, bool IsFraction)
{
    /// <summary>How many move, given the size and how many there are to take.</summary>
    public double Amount(double size, double there) => IsFraction ? size * Math.Max(0, there) : Math.Min(size, Math.Max(0, there));
}

/// <summary>
/// An intervention, whose switch is 1 during a spell. Its changes are already written into the rates in terms of that
/// switch, so a run has only to throw it and to make the moves.
/// </summary>
internal sealed record Intervention(
    string Name,
    Symbol Switch,
    Symbol? From,
    Symbol? Until,
    Symbol? For,
    Symbol? Every,
    Expr? When,
    IReadOnlyList<Change> Changes,
    Move? Move
)
{
    public Timing TimingAt(ReadOnlySpan<double> slots) =>
        new(
            From is null ? 0 : slots[From.Slot],
            Until is null ? double.PositiveInfinity : slots[Until.Slot],
            For is null ? double.PositiveInfinity : slots[For.Slot],
            Every is null ? double.PositiveInfinity : slots[Every.Slot]
        );
}

/// <summary>One member's times for an intervention, in days. Infinity stands for a key that is not given.</summary>
internal readonly record struct Timing(double From, double Until, double For, double Every)
{
    /// <summary>
    /// The start of the latest timed spell to have begun by a day, and of the one after. Either is infinite if there is
    /// none.
    /// </summary>
    public (double Latest, double Next) StartsAround(double day)
    {
        double begun =
            day < From ? -1
            : double.IsFinite(Every) ? Math.Floor((day - From) / Every)
            : 0;
        return (
            begun < 0 ? double.NegativeInfinity : Start(begun),
            Start(begun + 1) < Until - (1e-13 * Math.Abs(Start(begun + 1))) ? Start(begun + 1) : double.PositiveInfinity
        );
    }

    public double EndOf(double start) => double.IsFinite(start) ? Math.Min(start + For, Until) : double.NegativeInfinity;

    public bool IsOn(double day) => From < Until && day < EndOf(StartsAround(day).Latest);

    private double Start(double index) => index == 0 ? From : From + (index * Every);
}

/// <summary>
/// A <c>series(…)</c>. Its value is level + slope·(t − knot), and a run resets those three switches at each of its days.
/// </summary>
internal sealed record Series(TimeTable Table, Symbol Knot, Symbol Level, Symbol Slope);
