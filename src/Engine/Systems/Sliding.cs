namespace ZikaCluster.Engine.Systems;

/// <summary>
/// Where both sides of a test push towards its surface, the state moves along the surface, with the mixture of the two sides'
/// rates that keeps it there (Filippov 1988). A gradient is by state, with time last.
/// </summary>
internal static class Sliding
{
    /// <summary>Adds to the slope the share of a jump that stops the gap from changing, in the lanes that slide.</summary>
    public static void Mix(Value[] slope, SparseRow gradient, Dictionary<int, Value> jump, Value isSliding)
    {
        Value change = ChangeOfSpeed(isSliding.Code, gradient, jump);
        if (change.AsConstant == 0)
        {
            return;
        }

        Value zero = change.Code.Constant(0);
        Value needed = -Speed(gradient, slope) / change;
        Value share = (needed > zero).Select(needed.With(Op.Min, 1), zero);
        foreach ((int i, Value amount) in jump)
        {
            slope[i] = isSliding.Select(slope[i].PlusProduct(share, amount), slope[i]);
        }
    }

    public static Value Speed(SparseRow gradient, Value[] slope)
    {
        Value speed = slope[0].Code.Constant(0);
        foreach ((int i, Value partial) in gradient)
        {
            speed = i < slope.Length ? speed.PlusProduct(partial, slope[i]) : speed + partial;
        }

        return speed;
    }

    public static Value ChangeOfSpeed(CodeBuilder code, SparseRow gradient, Dictionary<int, Value> jump)
    {
        Value change = code.Constant(0);
        foreach ((int i, Value partial) in gradient.Where(entry => jump.ContainsKey(entry.Key)))
        {
            change = change.PlusProduct(partial, jump[i]);
        }

        return change;
    }
}
