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

    /// <summary>Values that a run resets at breakpoints, such as whether an intervention is on.</summary>
    Switches = 16,
    FlowTotals = Cumulative | Incidence,
}

/// <summary>An expression whose names are bound to slots. Its parts compare by reference.</summary>
internal abstract class Expr
{
    public virtual IReadOnlyList<Expr> Parts => [];

    /// <summary>How many parts a walk meets. One that is shared counts each time.</summary>
    public virtual long Size => 1;

    public virtual int Depth => 1;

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
    public IEnumerable<int> Slots()
    {
        foreach (Expr part in Walk())
        {
            if (part is Variable variable)
            {
                yield return variable.Slot;
            }
            else if (part is Quantile quantile)
            {
                yield return quantile.LevelSlot;
            }
        }
    }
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
    private readonly Expr[] _operands = operands;

    public Operator Operator { get; } = op;

    public override IReadOnlyList<Expr> Parts => _operands;

    public override long Size { get; } = 1 + operands.Sum(operand => operand.Size);

    public override int Depth { get; } = 1 + operands.Max(operand => operand.Depth);

    /// <summary>True for a root, a logarithm, or a power that may be a root or a reciprocal.</summary>
    public bool HasLimitedDomain =>
        Operator switch
        {
            Operator.Sqrt => true,
            Operator.Power => _operands[1] is not Constant power || !double.IsInteger(power.Value),
            _ => Operator.IsLogarithm(),
        };

    public override double Evaluate(ReadOnlySpan<double> slots) =>
        Operator.Apply(
            _operands[0].Evaluate(slots),
            _operands.Length > 1 ? _operands[1].Evaluate(slots) : 0,
            _operands.Length > 2 ? _operands[2].Evaluate(slots) : 0
        );
}

/// <summary>The inverse distribution function, between two bounds, at the level that a slot holds.</summary>
internal sealed class Quantile(DistributionForm form, Expr[] arguments, Expr low, Expr high, int levelSlot) : Expr
{
    public DistributionForm Form { get; } = form;

    public int LevelSlot { get; } = levelSlot;

    public override IReadOnlyList<Expr> Parts { get; } = [.. arguments, low, high];

    public Distribution DistributionAt(ReadOnlySpan<double> slots)
    {
        double first = arguments[0].Evaluate(slots);
        double second = arguments.Length > 1 ? arguments[1].Evaluate(slots) : 0;
        double third = arguments.Length > 2 ? arguments[2].Evaluate(slots) : 0;
        (double a, double b) = Form.ToUsual(first, second);
        return new Distribution(Form.Kind, a, b, third, low.Evaluate(slots), high.Evaluate(slots));
    }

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
