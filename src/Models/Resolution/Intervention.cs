using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>A change to a parameter. It is alone if no other sets, adds to or carries into that parameter.</summary>
internal sealed record Change(ChangeKind Kind, Symbol Parameter, Symbol Amount, bool IsAlone)
{
    /// <summary>True if, at these day-0 values, it leaves its parameter as it is at all times.</summary>
    public bool IsIdle(ReadOnlySpan<double> slots)
    {
        bool isKnown = IsAlone && !Parameter.IsComputed;
        double amount = slots[Amount.Slot];
        double value = slots[Parameter.Slot];
        return Kind switch
        {
            _ when Amount.IsComputed => false,
            ChangeKind.Set => isKnown && amount == value,
            ChangeKind.Multiply => amount == 1 || (isKnown && value == 0),
            _ => amount == 0,
        };
    }
}

internal sealed record Move(Symbol? From, Symbol? To, Symbol Size, bool IsFraction)
{
    /// <summary>How many move, given the size and how many there are to take.</summary>
    public double Amount(double size, double there)
    {
        double available = Math.Max(0, there);
        return IsFraction ? size * available : Math.Min(size, available);
    }
}

/// <summary>
/// An intervention, whose switch is 1 during a spell. Its changes are already written into the rates in terms of that
/// switch, so a run has only to throw it and to make the moves.
/// </summary>
internal sealed record Intervention(string Name, Symbol Switch, IReadOnlyList<Change> Changes, Move? Move)
{
    public Symbol? From { get; init; }

    public Symbol? Until { get; init; }

    public Symbol? For { get; init; }

    public Symbol? Every { get; init; }

    public Symbol? Delay { get; init; }

    public Expr? When { get; init; }

    public Expr? EndsWhen { get; init; }

    /// <summary>What a spell costs, in terms of the state at its start.</summary>
    public Symbol? Cost { get; init; }

    public bool IsPlanned { get; init; }

    /// <summary>Those that are given.</summary>
    public IEnumerable<Symbol> Times => new[] { From, Until, For, Every, Delay }.OfType<Symbol>();

    public IEnumerable<Expr> Triggers => new[] { When, EndsWhen }.OfType<Expr>();

    public Timing TimingAt(ReadOnlySpan<double> slots) =>
        new(
            From is null ? 0 : slots[From.Slot],
            Until is null ? double.PositiveInfinity : slots[Until.Slot],
            For is null ? double.PositiveInfinity : slots[For.Slot],
            Every is null ? double.PositiveInfinity : slots[Every.Slot],
            Delay is null ? 0 : slots[Delay.Slot]
        );
}

/// <summary>One member's times for an intervention, in days. Infinity stands for an end or a repeat that is not given.</summary>
internal readonly record struct Timing(double From, double Until, double For, double Every, double Delay)
{
    /// <summary>
    /// The start of the latest timed spell to have begun by a day, and of the one after. Either is infinite if there is
    /// none.
    /// </summary>
    public (double Latest, double Next) StartsAround(double day)
    {
        if (day < From)
        {
            return (double.NegativeInfinity, IfBeforeEnd(From));
        }

        double repeats = double.IsFinite(Every) ? Math.Floor((day - From) / Every) : 0;
        return (Start(repeats), IfBeforeEnd(Start(repeats + 1)));
    }

    public double EndOf(double start) => double.IsFinite(start) ? Math.Min(start + For, Until) : double.NegativeInfinity;

    public bool IsOn(double day) => From < Until && day < EndOf(StartsAround(day).Latest);

    /// <summary>Infinity for a start that is not clearly before <see cref="Until"/>.</summary>
    public double IfBeforeEnd(double start) => start < Until - (1e-13 * Math.Abs(start)) ? start : double.PositiveInfinity;

    private double Start(double index) => index == 0 ? From : From + (index * Every);
}
