using ZikaCluster.Engine;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Tests.Engine;

public class ElementaryTests
{
    private const double Ulp = 2.3e-16;

    private static readonly double[] Special =
    [
        0, 1, -1, 2, -2, 3, -3, 0.5, -0.5, Math.PI, Math.PI / 2, 709.7, 709.8, -708, -745, -746, 1e300, -1e300, 1e-310,
        double.Epsilon, double.MaxValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Exp_and_log_match_the_runtimes_to_the_last_digits(int bits)
    {
        Compare(bits, Operator.Exp, [.. Special, .. Spread(-1, 1), .. Spread(-760, 720)], Math.Exp, floor: double.Epsilon);
        Compare(bits, Operator.Log, [.. Special, .. Spread(0.4, 2.2), .. Spread(-745, 709).Select(Math.Exp)], Math.Log, floor: 0);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Sine_and_cosine_match_the_runtimes_and_never_pass_one(int bits)
    {
        double[] angles =
        [
            .. Special.Where(x => !double.IsFinite(x) || Math.Abs(x) < 1e6),
            .. Spread(-7, 7),
            .. Spread(-1e6, 1e6),
            .. Enumerable.Range(-2000, 4000).Select(n => n * Math.PI / 2),
        ];
        Compare(bits, Operator.Sin, angles, Math.Sin, floor: 1e-25);
        Compare(bits, Operator.Cos, angles, Math.Cos, floor: 1e-25);

        double[] far = [.. Spread(0, 700).Select(Math.Exp), .. Spread(-1e-7, 1e-7).Select(x => x + (Math.PI / 2))];
        Assert.All(Run(bits, Operator.Sin, far, far), value => Assert.InRange(value, -1, 1));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Every_other_function_matches_the_runtimes(int bits)
    {
        double[] xs = [.. Special, .. Spread(-1e-6, 1e-6), .. Spread(-3, 3), .. Spread(-50, 50), 2.5, -2.5, 0.49999999999999994];

        Compare(bits, Operator.Tanh, xs, Math.Tanh, floor: 0);
        Compare(bits, Operator.Atan, xs, Math.Atan, floor: 0);
        Compare(bits, Operator.Log10, xs, Math.Log10, floor: 0);
        Compare(bits, Operator.Floor, xs, Math.Floor, floor: 0);
        Compare(bits, Operator.Ceil, xs, Math.Ceiling, floor: 0);
        Compare(bits, Operator.Round, xs, x => Math.Round(x, MidpointRounding.AwayFromZero), floor: 0);
    }

    [Fact]
    public void Every_functions_slope_and_bounds_agree_with_its_values()
    {
        foreach (Operator function in Functions.All)
        {
            var code = new CodeBuilder();
            Value x = code.Load(0);
            Value slope = Derivatives.Along([x.Apply(function)], [x], [code.Constant(1)])[0];
            var interpreter = new ScalarInterpreter(code.Finish(slope));
            foreach (double at in new[] { 0.3, 1.7, 4.2 })
            {
                double quotient = (function.Apply(at + 1e-6) - function.Apply(at - 1e-6)) / 2e-6;
                Near.Equal(quotient, interpreter.Run([at])[0], 1e-7, 1e-9, $"{function}");

                Interval bounds = Functions.Of(function).Bounds(new Interval(at, at + 2));
                Assert.All(Spread(at, at + 2).Take(200), point => Assert.InRange(function.Apply(point), bounds.Low, bounds.High));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Powers_match_the_runtimes_to_twelve_digits(int bits)
    {
        double[] finite = [.. Special.Where(x => !double.IsInfinity(x))];
        (double X, double Y)[] pairs =
        [
            .. finite.SelectMany(x => finite.Select(y => (x, y))),
            .. Spread(0, 100).Zip(Spread(-9, 9)),
            .. Spread(-100, 0).Zip(Spread(-20, 20).Select(y => Math.Round(y))),
            (double.PositiveInfinity, 0.5),
            (0.5, double.PositiveInfinity),
        ];

        double[] powers = Run(bits, Operator.Power, [.. pairs.Select(pair => pair.X)], [.. pairs.Select(pair => pair.Y)]);

        Assert.All(pairs.Zip(powers), entry =>
            AssertClose(Math.Pow(entry.First.X, entry.First.Y), entry.Second, 1e-12, 1e-320, $"{entry.First}")
        );
    }

    [Fact]
    public void A_rate_of_every_function_follows_its_closed_form()
    {
        const string Model = """
            compartments: { X: 1 }
            flows: { loss: { from: X, rate: X * (1 + sin(t) * cos(t) + exp(-t) + log(1 + t) + t ^ 1.5 + 2 ^ -t) } }
            """;
        var run = Solved.Of("time: { days: 2 }\nsolver: { rtol: 1e-10, atol: 1e-14 }", Model);

        double integral =
            2
            + (Math.Pow(Math.Sin(2), 2) / 2)
            + (1 - Math.Exp(-2))
            + ((3 * Math.Log(3)) - 2)
            + (Math.Pow(2, 2.5) / 2.5)
            + (0.75 / Math.Log(2));
        Near.Equal(Math.Exp(-integral), run.At("X", 2), 1e-7);
    }

    private static double[] Spread(double low, double high)
    {
        var random = new Random((int)high);
        return [.. Enumerable.Range(0, 20_000).Select(_ => low + ((high - low) * random.NextDouble()))];
    }

    private static void Compare(int bits, Operator op, double[] xs, Func<double, double> exact, double floor) =>
        Assert.All(xs.Zip(Run(bits, op, xs, xs)), entry =>
            AssertClose(exact(entry.First), entry.Second, 3 * Ulp, floor, $"{op}({entry.First})")
        );

    private static void AssertClose(double expected, double actual, double relative, double floor, string what) =>
        Assert.True(
            expected.Equals(actual)
                || (double.IsFinite(expected) && Math.Abs(actual - expected) <= floor + (relative * Math.Abs(expected))),
            $"{what}: {expected} but {actual}"
        );

    private static unsafe double[] Run(int bits, Operator op, double[] xs, double[] ys)
    {
        VectorWidth width = GeneratedCodeTests.WidthOf(bits);
        int length = xs.Length + width.Lanes;
        var code = new CodeBuilder();
        code.Store(2, op == Operator.Power ? code.Load(0).With(Op.Power, code.Load(1)) : code.Load(0).Apply(op));
        Routine routine = Elementary.Inlined(code).Finish();
        Assert.DoesNotContain(routine.Code, instruction => instruction.IsCall);

        var kernel = Kernel.Compile(routine, width, slotStride: length);
        var slots = new AlignedArray<double>((3 * length) + kernel.ScratchLength);
        xs.CopyTo(slots.Span);
        ys.CopyTo(slots.Span[length..]);
        for (int first = 0; first < xs.Length; first += width.Lanes)
        {
            kernel.Run(slots.Pointer + first, null, slots.Pointer + (3 * length));
        }

        return slots.Span.Slice(2 * length, xs.Length).ToArray();
    }
}
