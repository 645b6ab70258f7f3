using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Models.Expressions;

/// <summary>What a value depends on, directly or through other names.</summary>
[Flags]
internal enum Uses
{
    Nothing = 0,
    Time = 1,
    State = 2,
    Cumulative = 4,
    Incidence = 8,

    /// <summary>Values that a run resets at edges, such as whether an intervention is on.</summary>
    Switches = 16,
    FlowTotals = Cumulative | Incidence,
}

/// <summary>An expression whose names are bound to slots. Its parts compare by reference.</summary>
internal abstract class Expr
{
    public virtual IReadOnlyList<Expr> Parts => [];

    /// <summary>
    /// The scalar interpreter. It gives day-0 values and measures, and is the check on generated code.
    /// </summary>
    public abstract double Evaluate(ReadOnlySpan<double> slots);

    /// <summary>This expression and all its parts, without looking behind names.</summary>
    public IEnumerable<Expr> Walk()
    {
        var pending = new Stack<Expr>([this]);
        while (pending.TryPop(out Expr? next))
        {
            yield return next;
            for (int part = next.Parts.Count - 1; part >= 0; part--)
            {
                pending.Push(next.Parts[part]);
            }
        }
    }

    /// <summary>Every slot that it reads.</summary>
    public IEnumerable<int> Slots() => Walk().Select(part => (part as Variable)?.Slot ?? (part as Quantile)?.LevelSlot).OfType<int>();
}

internal sealed class Constant(double value) : Expr
{
    public double Value { get; } = value;

    public override double Evaluate(ReadOnlySpan<double> slots) => Value;
}

internal sealed class Variable(int slot) : Expr
{
    public int Slot { get; } = slot;

    public override double Evaluate(ReadOnlySpan<double> slots) => slots[Slot];
}

internal sealed class Operation(Operator op, params Expr[] operands) : Expr
{
    public Operator Operator { get; } = op;

    public override IReadOnlyList<Expr> Parts => operands;

    /// <summary>True for a root, a logarithm, or a power that may be a root or a reciprocal.</summary>
    public bool HasLimitedDomain =>
        Operator switch
        {
            Operator.Sqrt or Operator.Log => true,
            Operator.Power => operands[1] is not Constant power || !double.IsInteger(power.Value),
            _ => false,
        };

    public override double Evaluate(ReadOnlySpan<double> slots) =>
        Operator.Apply(
            operands[0].Evaluate(slots),
            operands.Length > 1 ? operands[1].Evaluate(slots) : 0,
            operands.Length > 2 ? operands[2].Evaluate(slots) : 0
        );
}

/// <summary>The inverse distribution function, between two bounds, at the level that a slot holds.</summary>
internal sealed class Quantile(DistributionKind kind, Expr[] arguments, Expr low, Expr high, int levelSlot) : Expr
{
    public DistributionKind Kind { get; } = kind;

    public int LevelSlot { get; } = levelSlot;

    public override IReadOnlyList<Expr> Parts { get; } = [.. arguments, low, high];

    public Distribution DistributionAt(ReadOnlySpan<double> slots) =>
        new(
            Kind,
            arguments[0].Evaluate(slots),
            arguments[1].Evaluate(slots),
            arguments.Length > 2 ? arguments[2].Evaluate(slots) : 0,
            low.Evaluate(slots),
            high.Evaluate(slots)
        );

    public override double Evaluate(ReadOnlySpan<double> slots) => DistributionAt(slots).Quantile(slots[LevelSlot]);
}

/// <summary><c>cumulative(…)</c> or <c>incidence(…)</c> of some flows, by index.</summary>
internal sealed class FlowTotal(bool isIncidence, int[] flows) : Expr
{
    public bool IsIncidence { get; } = isIncidence;

    public IReadOnlyList<int> Flows { get; } = flows;

    /// <summary>Nothing has flowed at day 0, the one time at which the interpreter meets a flow total.</summary>
    public override double Evaluate(ReadOnlySpan<double> slots) => 0;
}
