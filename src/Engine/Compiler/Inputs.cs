namespace ZikaCluster.Engine.Compiler;

/// <summary>Where the inputs of a model's expressions come from, in the code being built.</summary>
internal sealed record Inputs(Value Time, Func<Symbol, Value> State, Func<int, Value> Fixed)
{
    public Func<FlowTotal, Lowering, Value>? FlowTotal { get; init; }

    /// <summary>
    /// Gives a mask for a comparison, or the whole number in a floor, a mod or the like; null to have it worked out.
    /// </summary>
    public Func<Expr, Value?>? Held { get; init; }

    /// <summary>Given a part of an expression and its value, gives the value to use.</summary>
    public Func<Expr, Value, Value>? Replace { get; init; }

    /// <summary>Whether arithmetic may be rearranged for speed, at the cost of its last digit.</summary>
    public bool MayRegroup { get; init; }

    /// <summary>Whether parameters that vary in time are read from their slots, as they are at day 0.</summary>
    public bool IsDayZero { get; init; }

    /// <summary>Every input straight from its own slot.</summary>
    public static Inputs FromSlots(CodeBuilder code) =>
        new(code.Load(Model.TimeSlot), symbol => code.Load(symbol.Slot), code.LoadFixed);
}
