namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Writes functions and powers as plain vector arithmetic, since a call for each lane costs more than all the rest
/// of a step. Each reduces its argument as Cody and Waite (1980) do and sums a Taylor series, the same way in every lane.
/// </summary>
internal static class Elementary
{
    // The leading parts end in zeros, so that their whole multiples are exact.
    private const double Ln2Leading = 0.6931471803691238;
    private const double Ln2Rest = 1.9082149292705877e-10;
    private const double PiLeading = 3.1415926534682512;
    private const double PiMiddle = 1.2154201012607932e-10;
    private const double PiRest = 4.044532497591901e-21;

    // Each grows to as many as a hundred instructions, and more than this would keep a short run waiting for the JIT.
    private const int MostCalls = 400;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023;

    // Adding this to a small whole number leaves that number in the lowest bits.
    private const double TwoTo52 = 1L << FractionBits;

    /// <summary>The same code with no calls, but for those on fixed values, which are made once for many steps.</summary>
    public static CodeBuilder Inlined(CodeBuilder code)
    {
        int calls = code.Ids.Count(id => code[id].IsCall && !code.IsFixed(id));
        if (calls is 0 or > MostCalls)
        {
            return code;
        }

        var inlined = new CodeBuilder();
        int[] ids = new int[code.Count];
        for (int id = 0; id < ids.Length; id++)
        {
            Instruction instruction = code[id].Renumbered(ids);
            Value x = new(inlined, instruction.A);
            Value result = instruction.Op switch
            {
                _ when code.IsFixed(id) => inlined.Add(instruction),
                Op.Function => Functions.Of(instruction.Function).Inline(x),
                Op.Power => Power(x, new Value(inlined, instruction.B)),
                _ => inlined.Add(instruction),
            };
            ids[id] = result.Id;
        }

        return inlined;
    }

    public static Value Exp(Value x)
    {
        // Past these bounds the result is 0 or infinite.
        x = Clamp(x, -750, 715);
        Value doublings = Nearest((1 / Math.Log(2)) * x);
        Value rest = x.PlusProduct(-Ln2Leading, doublings).PlusProduct(-Ln2Rest, doublings);
        Value half = Nearest(0.5 * doublings);
        Value ofRest = Series(rest, terms: 14, n => 1 / Factorial(n));

        // In two factors, since the whole power of two may not be a double.
        return ofRest * PowerOfTwo(half) * PowerOfTwo(doublings - half);
    }

    public static Value Log(Value x)
    {
        CodeBuilder code = x.Code;
        Value zero = code.Constant(0);
        Value isTiny = x <= 1e-300;
        Value log = LogOfNormal(isTiny.Select(TwoTo52 * x, x), scaling: isTiny & code.Constant(FractionBits));
        Value atAnEnd = (x <= 0).Select(code.Constant(double.NegativeInfinity), x);
        Value special = (x < zero).Select(code.Constant(double.NaN), atAnEnd);
        return (x > zero & x <= double.MaxValue).Select(log, special);
    }

    /// <summary>For a number that is above 0, finite and not tiny, and that was scaled up by so many doublings.</summary>
    public static Value LogOfNormal(Value x, Value? scaling = null)
    {
        // The split into 2^exponent × fraction leaves the fraction between √½ and √2.
        double shift = FromBits(Bits(Math.Sqrt(0.5)) - Bits(1));
        Value biased = x.With(Op.SubtractBits, shift).Apply(Op.ShiftRight, FractionBits);
        Value fraction = x
            .With(Op.SubtractBits, biased.Apply(Op.ShiftLeft, FractionBits))
            .With(Op.SubtractBits, FromBits(-Bits(1)));
        Value exponent = (biased | x.Code.Constant(TwoTo52)) + -(TwoTo52 + ExponentBias);
        exponent = scaling is { } doublings ? exponent - doublings : exponent;

        // log f = 2 artanh((f − 1) / (f + 1))
        Value ratio = (fraction + -1) / (fraction + 1);
        Value series = Series(ratio * ratio, terms: 11, n => 2.0 / Odd(n));
        return (Ln2Rest * exponent).PlusProduct(ratio, series).PlusProduct(Ln2Leading, exponent);
    }

    public static Value Sin(Value x) => Sine(x, halfTurns: 0);

    public static Value Cos(Value x) => Sine(x, halfTurns: 0.5);

    /// <summary>
    /// tanh x = g / (g + 2), where g = e^2x − 1. Near 0 that subtraction would lose digits, so a series gives g.
    /// </summary>
    public static Value Tanh(Value x)
    {
        Value twice = Clamp(2 * x.Apply(Op.Abs), 0, 80);
        Value nearZero = twice * Series(twice, terms: 15, n => 1 / Factorial(n + 1));
        Value growth = (twice <= 0.5).Select(nearZero, Exp(twice) + -1);
        return WithSignOf(x, growth / (growth + 2));
    }

    /// <summary>atan x = π/2 − atan(1/x) = π/4 + atan((x − 1) / (x + 1)), which bring any x within tan(π/8) of 0.</summary>
    public static Value Atan(Value x)
    {
        Value size = x.Apply(Op.Abs);
        Value isSteep = size >= 1;
        Value tangent = isSteep.Select(1 / size, size);
        Value isTurned = tangent >= Math.Sqrt(2) - 1;
        Value rest = isTurned.Select((tangent + -1) / (tangent + 1), tangent);
        Value ofRest = rest * Series(-(rest * rest), terms: 21, n => 1.0 / Odd(n));
        Value angle = isTurned.Select(ofRest + (Math.PI / 4), ofRest);
        return WithSignOf(x, isSteep.Select((Math.PI / 2) - angle, angle));
    }

    public static Value Floor(Value x) => -(-x).Apply(Op.Ceiling);

    /// <summary>Halves go away from 0.</summary>
    public static Value Round(Value x)
    {
        Value size = x.Apply(Op.Abs);
        Value whole = Floor(size);
        return WithSignOf(x, (size - whole >= 0.5).Select(whole + 1, whole));
    }

    /// <summary>sin(x + π × halfTurns). It never leaves −1 to 1, so a seasonal rate keeps to its range.</summary>
    private static Value Sine(Value x, double halfTurns)
    {
        Value whole = Nearest(x.Code.Constant(halfTurns).PlusProduct(1 / Math.PI, x));
        Value taken = whole + -halfTurns;
        Value rest = x.PlusProduct(-PiLeading, taken).PlusProduct(-PiMiddle, taken).PlusProduct(-PiRest, taken);
        rest = Clamp(rest, -2, 2);
        Value series = Series(-(rest * rest), terms: 11, n => 1 / Factorial(Odd(n)));
        Value sine = rest * series;
        return Clamp(IsOdd(whole).Select(-sine, sine), -1, 1);
    }

    private static Value Power(Value x, Value exponent)
    {
        if (exponent.AsConstant is >= 1 and <= Lowering.LargestUnrolledPower and var factors && double.IsInteger(factors))
        {
            return Enumerable.Repeat(x, (int)factors).Aggregate((product, factor) => product * factor);
        }

        CodeBuilder code = x.Code;
        Value size = x.Apply(Op.Abs);
        Value log = size.IsFixed ? size.Apply(Operator.Log) : Log(size);
        Value power = Exp(exponent * log);
        Value signed = IsOdd(exponent).Select(-power, power);
        Value ifNegative = IsWhole(exponent).Select(signed, code.Constant(double.NaN));
        Value general = (x < code.Constant(0)).Select(ifNegative, power);
        Value isOne = exponent.With(Op.Equal, 0) | x.With(Op.Equal, 1);
        return isOne.Select(code.Constant(1), general);
    }

    // Horner's rule.
    private static Value Series(Value x, int terms, Func<int, double> coefficient)
    {
        Value sum = x.Code.Constant(coefficient(terms - 1));
        for (int n = terms - 2; n >= 0; n--)
        {
            sum = x.Code.Constant(coefficient(n)).PlusProduct(sum, x);
        }

        return sum;
    }

    private static Value WithSignOf(Value x, Value size)
    {
        Value isNegative = x < x.Code.Constant(0);
        return isNegative.Select(-size, size);
    }

    private static Value PowerOfTwo(Value whole) => (whole + (TwoTo52 + ExponentBias)).Apply(Op.ShiftLeft, FractionBits);

    private static Value Nearest(Value x) => (x + -0.5).Apply(Op.Ceiling);

    private static Value IsWhole(Value x) => x.Apply(Op.Ceiling) <= x;

    private static Value IsOdd(Value whole) => (0.5 * whole).Apply(Op.Ceiling) > 0.5 * whole;

    // It keeps NaN, as the quick minimum and maximum need not.
    private static Value Clamp(Value x, double low, double high)
    {
        Value capped = (x >= high).Select(x.Code.Constant(high), x);
        return (x <= low).Select(x.Code.Constant(low), capped);
    }

    private static int Odd(int n) => (2 * n) + 1;

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static double FromBits(long bits) => BitConverter.Int64BitsToDouble(bits);
}
