namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Writes exp, log, sin, cos and powers as plain vector arithmetic, since a call for each lane costs more than all the rest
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
        if (Enumerable.Range(0, code.Count).Count(id => code[id].IsCall && !code.IsFixed(id)) is 0 or > MostCalls)
        {
            return code;
        }

        var inlined = new CodeBuilder();
        int[] ids = new int[code.Count];
        for (int id = 0; id < ids.Length; id++)
        {
            Instruction instruction = code[id].Renumbered(ids);
            Value x = new(inlined, instruction.A);
            ids[id] = (
                instruction.Op switch
                {
                    _ when code.IsFixed(id) => inlined.Add(instruction),
                    Op.Exp => Exp(x),
                    Op.Log => Log(x),
                    Op.Sin => Sine(x, halfTurns: 0),
                    Op.Cos => Sine(x, halfTurns: 0.5),
                    Op.Power => Power(x, new Value(inlined, instruction.B)),
                    _ => inlined.Add(instruction),
                }
            ).Id;
        }

        return inlined;
    }

    private static Value Exp(Value x)
    {
        // Past these bounds the result is 0 or infinite.
        x = Clamp(x, -750, 715);
        Value doublings = Round((1 / Math.Log(2)) * x),
            rest = x.PlusProduct(-Ln2Leading, doublings).PlusProduct(-Ln2Rest, doublings),
            half = Round(0.5 * doublings);

        // In two factors, since the whole power of two may not be a double.
        return Series(rest, terms: 14, n => 1 / Factorial(n)) * PowerOfTwo(half) * PowerOfTwo(doublings - half);
    }

    private static Value Log(Value x)
    {
        CodeBuilder code = x.Code;
        Value zero = code.Constant(0),
            isTiny = x <= 1e-300,
            scaled = isTiny.Select(TwoTo52 * x, x);

        // The split into 2^exponent × fraction leaves the fraction between √½ and √2.
        Value biased = scaled.With(Op.SubtractBits, FromBits(Bits(Math.Sqrt(0.5)) - Bits(1))).Apply(Op.ShiftRight, FractionBits);
        Value fraction = scaled
            .With(Op.SubtractBits, biased.Apply(Op.ShiftLeft, FractionBits))
            .With(Op.SubtractBits, FromBits(-Bits(1)));
        Value exponent = (biased | code.Constant(TwoTo52)) + -(TwoTo52 + ExponentBias) - (isTiny & code.Constant(FractionBits));

        // log f = 2 artanh((f − 1) / (f + 1))
        Value ratio = (fraction + -1) / (fraction + 1),
            log = (Ln2Rest * exponent)
                .PlusProduct(ratio, Series(ratio * ratio, terms: 11, n => 2.0 / ((2 * n) + 1)))
                .PlusProduct(Ln2Leading, exponent);
        Value special = (x < zero).Select(code.Constant(double.NaN), (x <= 0).Select(code.Constant(double.NegativeInfinity), x));
        return (x > zero & x <= double.MaxValue).Select(log, special);
    }

    /// <summary>sin(x + π × halfTurns). It never leaves −1 to 1, so a seasonal rate keeps to its range.</summary>
    private static Value Sine(Value x, double halfTurns)
    {
        Value whole = Round(x.Code.Constant(halfTurns).PlusProduct(1 / Math.PI, x)),
            taken = whole + -halfTurns;
        Value rest = Clamp(x.PlusProduct(-PiLeading, taken).PlusProduct(-PiMiddle, taken).PlusProduct(-PiRest, taken), -2, 2);
        Value sine = rest * Series(-(rest * rest), terms: 11, n => 1 / Factorial((2 * n) + 1));
        return Clamp(IsOdd(whole).Select(-sine, sine), -1, 1);
    }

    private static Value Power(Value x, Value exponent)
    {
        CodeBuilder code = x.Code;
        Value size = x.Apply(Op.Abs),
            power = Exp(exponent * (size.IsFixed ? size.Apply(Op.Log) : Log(size)));
        Value ifNegative = IsWhole(exponent).Select(IsOdd(exponent).Select(-power, power), code.Constant(double.NaN));
        return (exponent.With(Op.Equal, 0) | x.With(Op.Equal, 1)).Select(
            code.Constant(1),
            (x < code.Constant(0)).Select(ifNegative, power)
        );
    }

    private static Value Series(Value x, int terms, Func<int, double> coefficient) =>
        Enumerable
            .Range(0, terms)
            .Reverse()
            .Select(n => x.Code.Constant(coefficient(n)))
            .Aggregate((sum, next) => next.PlusProduct(sum, x));

    private static Value PowerOfTwo(Value whole) => (whole + (TwoTo52 + ExponentBias)).Apply(Op.ShiftLeft, FractionBits);

    private static Value Round(Value x) => (x + -0.5).Apply(Op.Ceiling);

    private static Value IsWhole(Value x) => x.Apply(Op.Ceiling) <= x;

    private static Value IsOdd(Value whole) => (0.5 * whole).Apply(Op.Ceiling) > 0.5 * whole;

    // It keeps NaN, as the quick minimum and maximum need not.
    private static Value Clamp(Value x, double low, double high) =>
        (x <= low).Select(x.Code.Constant(low), (x >= high).Select(x.Code.Constant(high), x));

    private static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static double FromBits(long bits) => BitConverter.Int64BitsToDouble(bits);
}
