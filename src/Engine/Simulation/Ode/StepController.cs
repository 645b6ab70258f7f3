namespace ZikaCluster.Engine.Simulation;

/// <summary>Judges a step by its error, and chooses the next one's length (Hairer, Nørsett and Wanner 1993, II.4).</summary>
internal static class StepController
{
    public const double FirstLength = 0.05;
    private const double Safety = 0.92;
    private const double LeastFactor = 0.2;
    private const double GreatestFactor = 10;

    /// <summary>
    /// The mean square of the errors, each in units of its tolerance: its floor, plus rtol of its size. A step passes at 1
    /// or less.
    /// </summary>
    public static Value SquaredError(Value[] before, Value[] after, Value[] errors, Value[] floors, double rtol)
    {
        CodeBuilder code = before[0].Code;

        // Two sums halve the chain that the next step must wait for.
        Value[] sums = [code.Constant(0), code.Constant(0)];
        for (int i = 0; i < errors.Length; i++)
        {
            Value share = errors[i] / floors[i].PlusProduct(rtol, Size(before[i], after[i]));
            sums[i % 2] = sums[i % 2].PlusProduct(share, share);
        }

        return (1.0 / errors.Length) * (sums[0] + sums[1]);
    }

    public static Value Size(Value before, Value after) => before.With(Op.QuickMax, after.Apply(Op.Abs));

    /// <summary>
    /// Safety × error^(−1/order), within bounds. A double's bits are nearly its logarithm, so a few shifts give the
    /// power to within 6 %, and NaN gives the least factor.
    /// </summary>
    public static Value Factor(Value squaredError, int order)
    {
        CodeBuilder code = squaredError.Code;
        int sixtyFourths = (int)Math.Round(64 / (2.0 * order));
        int[] shifts = [.. Enumerable.Range(1, 6).Where(shift => ((sixtyFourths >> (6 - shift)) & 1) != 0)];
        long atOne = BitConverter.DoubleToInt64Bits(Safety) + shifts.Sum(shift => BitConverter.DoubleToInt64Bits(1) >> shift);
        return shifts
            .Aggregate(code.Constant(BitConverter.Int64BitsToDouble(atOne)), (bits, shift) =>
                bits.With(Op.SubtractBits, squaredError.Apply(Op.ShiftRight, shift))
            )
            .With(Op.QuickMax, LeastFactor)
            .With(Op.QuickMin, GreatestFactor);
    }
}
