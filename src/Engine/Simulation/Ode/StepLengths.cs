namespace ZikaCluster.Engine.Simulation;

/// <summary>The rules for a step's length that every control shares.</summary>
internal static class StepLengths
{
    public const double First = 0.05;
    public const double GreatestFactor = 10;

    /// <summary>Stretching a step a little saves a sliver of one before the stop.</summary>
    public const double Stretch = 1.01;

    /// <summary>The least tolerance of what feeds on itself.</summary>
    public const double Extinct = 1e-250;

    private const double ShortestRelative = 2e-15;
    private const double Shortest = 1e-30;

    /// <summary>
    /// Error control cannot see a pulse that falls between two stages, so rates that vary in time bound the step.
    /// </summary>
    public static double BoundForPulses(Arm arm) => Math.Max(1, (arm.Model.BurnIn + arm.LastDay) / 10_000);

    /// <summary>The step to take, and a mask: set if it ends on the stop.</summary>
    public static (StepStart Start, Value IsLast) FitBefore(Value stop, Value time, Value[] state, Value wanted, double stretch)
    {
        Value left = stop - time;
        Value isLast = stretch * wanted >= left;
        Value length = isLast.Select(left, wanted);
        Value endTime = isLast.Select(stop, time + wanted);
        return (new StepStart(time, length, endTime, state), isLast);
    }

    /// <summary>A mask: clear if the length is too short to move the day on.</summary>
    public static Value IsLongEnough(Value length, Value time, Model model)
    {
        Value sinceDayZero = model.BurnIn > 0 ? time.Apply(Op.Abs) : time;
        return length > time.Code.Constant(Shortest).PlusProduct(ShortestRelative, sinceDayZero);
    }

    /// <summary>
    /// Scale × x^(−1/degree). A double's bits are nearly its logarithm, so a few shifts give that to within 6 %. The exponent
    /// is rounded to so many binary places.
    /// </summary>
    public static Value InverseRoot(Value x, int degree, double scale, int places)
    {
        int rounded = (int)Math.Round((double)(1 << places) / degree);
        IEnumerable<int> digits = Enumerable.Range(0, places + 1);
        int[] shifts = [.. digits.Where(place => int.IsOddInteger(rounded >> (places - place)))];

        // An x of 1 must give the scale, so the start makes up for what the shifts take from it.
        long oneBits = BitConverter.DoubleToInt64Bits(1);
        long startBits = BitConverter.DoubleToInt64Bits(scale) + shifts.Sum(shift => oneBits >> shift);
        Value root = x.Code.Constant(BitConverter.Int64BitsToDouble(startBits));
        foreach (int shift in shifts)
        {
            root = root.With(Op.SubtractBits, shift == 0 ? x : x.Apply(Op.ShiftRight, shift));
        }

        return root;
    }
}
