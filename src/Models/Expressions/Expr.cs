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

    /// <summary>A flow total of some days before.</summary>
    Lag = 32,
    FlowTotals = Cumulative | Incidence,
}

/// <summary>An expression whose names are bound to slots. Its parts compare by reference.</summary>
internal abstract class Expr
{
    public virtual Expr[] Parts => [];

    /// <summary>How many parts a walk meets. One that is shared counts each time.</summary>
    public virtual long Size => 1;

    public virtual int Depth => 1;

    /// <summary>
    /// The scalar interpreter. It gives day-0 values and measures, and is the check on generated code.
    /// </summary>
    public abstract double Evaluate(ReadOnlySpan<double> slots);

    /// <summary>This expression and all its parts, without looking behind names.</summary>
    public List<Expr> Walk()
    {
        List<Expr> all = [];
        AddTo(all);
        return all;
    }

    /// <summary>Every slot that it reads.</summary>
    public List<int> Slots()
    {
        List<int> slots = [];
        AddSlotsTo(slots);
        return slots;
    }

    public void AddTo(List<Expr> all)
    {
        all.Add(this);
        foreach (Expr part in Parts)
        {
            part.AddTo(all);
        }
    }

    public virtual void AddSlotsTo(List<int> slots)
    {
        foreach (Expr part in Parts)
        {
            part.AddSlotsTo(slots);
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

    public override void AddSlotsTo(List<int> slots) => slots.Add(Slot);
}

internal sealed class Operation(Operator op, params Expr[] operands) : Expr
{
    private readonly Expr[] _operands = operands;

    public Operator Operator { get; } = op;

    public override Expr[] Parts => _operands;

    public override long Size { get; } = 1 + operands[0].Size + SizeOf(operands, 1) + SizeOf(operands, 2);

    public override int Depth { get; } = 1 + DeepestOf(operands);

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

    private static int DeepestOf(Expr[] operands)
    {
        int deepest = 0;
        foreach (Expr operand in operands)
        {
            deepest = Math.Max(deepest, operand.Depth);
        }

        return deepest;
    }

    private static long SizeOf(Expr[] operands, int index) => index < operands.Length ? operands[index].Size : 0;
}

/// <summary>The inverse distribution function, between two bounds, at the level that a slot holds.</summary>
internal sealed class Quantile(DistributionForm form, Expr[] arguments, Expr low, Expr high, int levelSlot) : Expr
{
    public DistributionForm Form { get; } = form;

    public int LevelSlot { get; } = levelSlot;

    public override Expr[] Parts { get; } = [.. arguments, low, high];

    public Distribution DistributionAt(ReadOnlySpan<double> slots)
    {
        double first = arguments[0].Evaluate(slots);
        double second = arguments.Length > 1 ? arguments[1].Evaluate(slots) : 0;
        double third = arguments.Length > 2 ? arguments[2].Evaluate(slots) : 0;
        (double a, double b) = Form.ToUsual(first, second);
        return new Distribution(Form.Kind, a, b, third, low.Evaluate(slots), high.Evaluate(slots));
    }

    public override double Evaluate(ReadOnlySpan<double> slots) => DistributionAt(slots).Quantile(slots[LevelSlot]);

    public override void AddSlotsTo(List<int> slots)
    {
        slots.Add(LevelSlot);
        base.AddSlotsTo(slots);
    }
}

/// <summary><c>cumulative(…)</c> or <c>incidence(…)</c> of some flows, by index, as it was so many days before.</summary>
internal sealed class FlowTotal(bool isIncidence, int[] flows, double lag = 0) : Expr
{
    public double Lag { get; } = lag;

    public Uses Uses => (IsIncidence ? Uses.Incidence : Uses.Cumulative) | (Lag > 0 ? Uses.Lag : Uses.Nothing);

    public bool IsIncidence { get; } = isIncidence;

    public IReadOnlyList<int> Flows { get; } = flows;

    /// <summary>Nothing has flowed at day 0, the one time at which the interpreter meets a flow total.</summary>
    public override double Evaluate(ReadOnlySpan<double> slots) => 0;
}
