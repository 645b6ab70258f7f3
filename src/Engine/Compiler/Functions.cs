namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// What the compiler must know of a function of one number, besides its value: its bounds over an interval, its slope at x
/// where its value is y (null for one that is flat), and its vector code.
/// </summary>
internal sealed record Function(Func<Interval, Interval> Bounds, Func<Value, Value, Value>? Slope, Func<Value, Value> Inline);

/// <summary>The functions of one number that no processor has an instruction for.</summary>
internal static class Functions
{
    // A logistic curve is flat where its exponential overflows. A capped slope keeps that from being 0 × ∞.
    private const double SteepestExponential = 1e150;

    private static readonly double PerLn10 = 1 / Math.Log(10);

    private static readonly Dictionary<Operator, Function> Table = new()
    {
        [Operator.Exp] = new(Rising(Math.Exp), (_, y) => y.With(Op.Min, SteepestExponential), Elementary.Exp),
        [Operator.Log] = new(RisingFromZero(Math.Log), (x, _) => 1 / x, Elementary.Log),
        [Operator.Log10] = new(RisingFromZero(Math.Log10), (x, _) => PerLn10 / x, x => PerLn10 * Elementary.Log(x)),
        [Operator.Sin] = new(Interval.Sin, (x, _) => x.Apply(Operator.Cos), Elementary.Sin),
        [Operator.Cos] = new(Interval.Cos, (x, _) => -x.Apply(Operator.Sin), Elementary.Cos),
        [Operator.Tanh] = new(Rising(Math.Tanh), (_, y) => 1 - (y * y), Elementary.Tanh),
        [Operator.Atan] = new(Rising(Math.Atan), (x, _) => 1 / ((x * x) + 1), Elementary.Atan),
        [Operator.Floor] = new(Rising(Math.Floor), Slope: null, Elementary.Floor),
        [Operator.Ceil] = new(Rising(Math.Ceiling), Slope: null, x => x.Apply(Op.Ceiling)),
        [Operator.Round] = new(Rising(x => Operator.Round.Apply(x)), Slope: null, Elementary.Round),
    };

    public static IEnumerable<Operator> All => Table.Keys;

    public static Function Of(Operator function) => Table[function];

    private static Func<Interval, Interval> Rising(Func<double, double> function) => x => x.Through(function);

    private static Func<Interval, Interval> RisingFromZero(Func<double, double> function) => x => x.ThroughFromZero(function);
}
