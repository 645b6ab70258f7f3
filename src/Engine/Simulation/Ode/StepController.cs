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
            Value tolerance = floors[i].PlusProduct(rtol, Size(before[i], after[i]));
            Value share = errors[i] / tolerance;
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
        int[] shifts = BinaryDigitsOf(1 / (2.0 * order));

        // An error of 1 must give the safety factor, so the start makes up for what the shifts take from it.
        long oneBits = BitConverter.DoubleToInt64Bits(1);
        long startBits = BitConverter.DoubleToInt64Bits(Safety) + shifts.Sum(shift => oneBits >> shift);
        Value factor = code.Constant(BitConverter.Int64BitsToDouble(startBits));
        foreach (int shift in shifts)
        {
            factor = factor.With(Op.SubtractBits, squaredError.Apply(Op.ShiftRight, shift));
        }

        return factor.With(Op.QuickMax, LeastFactor).With(Op.QuickMin, GreatestFactor);
    }

    /// <summary>The places after the binary point at which a rounded fraction has a 1.</summary>
    private static int[] BinaryDigitsOf(double fraction)
    {
        const int Places = 6;
        int scaled = (int)Math.Round(fraction * (1 << Places));
        List<int> places = [];
        for (int place = 1; place <= Places; place++)
        {
            if (int.IsOddInteger(scaled >> (Places - place)))
            {
                places.Add(place);
            }
        }

        return [.. places];
    }
}
