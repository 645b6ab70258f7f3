namespace ZikaCluster.Engine.Analysis;

/// <summary>Slopes are taken at a trace of infection, where a rate such as if(I > 0, …) has its true one.</summary>
internal static class Traces
{
    public const double Trace = 1e-150;

    /// <summary>A slope that differs here from what it is at the trace has no limit that can be relied on.</summary>
    public const double LargerTrace = 1e-75;

    /// <summary>An amount below this stands for nothing.</summary>
    public const double Nothing = 1e-60;

    /// <summary>A power above 1 has no slope at zero, but I^1.001 still has most of its slope at the trace.</summary>
    public static Value WithoutHigherPower(Expr expr, Value value)
    {
        CodeBuilder code = value.Code;
        Instruction power = code[value.Id];
        if (expr is not Operation { Operator: Operator.Power } || power.Op != Op.Power)
        {
            return value;
        }

        Value x = new(code, power.A);
        Value exponent = new(code, power.B);
        Value vanishes = IsNothing(x) & exponent > code.Constant(1);
        return vanishes.Select(code.Constant(0), value);
    }

    /// <summary>x^p / x. Where x is nothing, it is 0 for a power above 1 and undefined for one below.</summary>
    public static Value PowerPerUnit(Value x, Value exponent)
    {
        CodeBuilder code = x.Code;
        Value one = code.Constant(1);
        Value unlessHigher = (exponent < one).Select(code.Constant(double.NaN), one);
        Value limit = (exponent > one).Select(code.Constant(0), unlessHigher);
        return IsNothing(x).Select(limit, x.With(Op.Power, exponent - one));
    }

    private static Value IsNothing(Value x) => x.Apply(Op.Abs) <= Nothing;
}
