using System.Runtime.Intrinsics;
using CsCheck;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Compiler;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

public class GeneratedCodeTests
{
    private static readonly Gen<string> Leaf = Gen.OneOf("X", "Y", "a", "b", "t", "0", "1", "2", "3", "0.5");

    private static readonly string[] AnyForm =
    [
        "(# + #)",
        "(# - #)",
        "(# * #)",
        "(# / #)",
        "(# ^ #)",
        "(-#)",
        "(# < #)",
        "(# <= #)",
        "(# > #)",
        "(# >= #)",
        "(# == #)",
        "(# != #)",
        "(# and #)",
        "(# or #)",
        "(not #)",
        "if(#, #, #)",
        "min(#, #)",
        "max(#, #)",
        "abs(#)",
        "sqrt(#)",
        "exp(#)",
        "log(#)",
        "sin(#)",
        "cos(#)",
    ];

    // Rates are regrouped, which moves the last digit. These forms do not magnify that.
    private static readonly string[] SmoothForms =
    [
        "(# + #)",
        "(# - #)",
        "(# * #)",
        "(# / (1 + #^2))",
        "(-#)",
        "(# ^ 3)",
        "min(#, #)",
        "abs(#)",
        "if(X > Y, #, #)",
    ];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Generated_code_gives_the_interpreters_bits(int bits) =>
        Compare(AnyForm, WidthOf(bits), regroup: false, (expected, actual, text) =>
            Assert.True(expected.Equals(actual), $"{text}: {expected} but {actual}")
        );

    [Theory]
    [MemberData(nameof(Widths))]
    [Trait("Also", "WithoutIntrinsics")]
    public void Regrouped_code_agrees_with_the_interpreter(int bits) =>
        Compare(SmoothForms, WidthOf(bits), regroup: true, (expected, actual, text) =>
            Near.Equal(expected, actual, 1e-9, 1e-9, text)
        );

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_model_too_large_for_one_method_follows_its_closed_form(int bits)
    {
        // A chain of equal rates holds Poisson probabilities.
        string model =
            "compartments:\n  X0: 1\n"
            + string.Concat(Enumerable.Range(1, 120).Select(i => $"  X{i}: 0\n"))
            + "flows:\n"
            + string.Concat(Enumerable.Range(0, 120).Select(i => $"  f{i}: {{ from: X{i}, to: X{i + 1}, rate: 2 * X{i} }}\n"));
        var run = Solved.Of("time: { days: 30, step: 7 }\nsolver: { rtol: 1e-9, atol: 1e-12 }", model, WidthOf(bits));

        Assert.All([10, 28, 45], n => Near.Equal(MathNet.Numerics.Distributions.Poisson.PMF(28, n), run.At($"X{n}", 14), 1e-6));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_member_does_not_depend_on_its_lane_or_its_neighbours(int bits)
    {
        const string Scenario =
            "model: outbreak\nparameters:\n  beta_h: loguniform(0.01, 20) * if(t < uniform(5, 200), 1, 0.1 + sin(t)^2)\nmembers: 40";
        Arm arm = Scenarios.Resolve(Scenario).Baseline;
        var compiled = new CompiledArm(arm, WidthOf(bits));

        double[] together = EnsembleWork.Replay(compiled, 0, 40, CancellationToken.None);
        IEnumerable<double> alone = Enumerable
            .Range(0, 40)
            .SelectMany(member => EnsembleWork.Replay(compiled, member, 1, CancellationToken.None));

        Assert.All(together, value => Assert.True(double.IsFinite(value)));
        Assert.Equal(together, alone);
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    [InlineData("DOTNET_EnableAVX512")]
    public async Task Code_and_summaries_are_right_with_instructions_turned_off(string setting)
    {
        string[] command = [typeof(GeneratedCodeTests).Assembly.Location, "-trait", "Also=WithoutIntrinsics"];
        using var child = new Child("dotnet", command, AppContext.BaseDirectory, (setting, "0"));

        Assert.Matches(@"Total: [1-9]\d+, Errors: 0, Failed: 0", (await child.Finish()).Output);
    }

    [Fact]
    [Trait("Also", "WithoutIntrinsics")]
    public void The_widest_vector_is_one_that_the_processor_runs()
    {
        bool noIntrinsics = Environment.GetEnvironmentVariable("DOTNET_EnableHWIntrinsic") == "0";
        bool no512 = noIntrinsics || Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0";

        Assert.Equal(!noIntrinsics, Vector128.IsHardwareAccelerated);
        Assert.InRange(
            VectorWidth.Widest.Lanes,
            2,
            noIntrinsics ? 2
                : no512 ? 4
                : 8
        );
    }

    internal static VectorWidth WidthOf(int bits) =>
        bits == 128 ? VectorWidth.Bits128
        : bits == 256 ? VectorWidth.Bits256
        : VectorWidth.Bits512;

    private static Gen<string> Expression(string[] forms, int depth) =>
        depth == 0
            ? Leaf
            : Gen.Frequency(
                (1, Leaf),
                (
                    5,
                    Gen.Select(Gen.OneOf(forms), Expression(forms, depth - 1).Array[3], (form, parts) =>
                        string.Concat(form.Split('#').Select((text, i) => i == 0 ? text : parts[i - 1] + text))
                    )
                )
            );

    private static unsafe void Compare(string[] forms, VectorWidth width, bool regroup, Action<double, double, string> check)
    {
        string[] texts = [.. Expression(forms, regroup ? 3 : 4).Cases(400)];
        string lets = string.Concat(texts.Select((text, i) => $"  e{i}: \"{text}\"\n"));
        Model model = Scenarios
            .Resolve("", $"parameters: {{ a: 1, b: 1 }}\ncompartments: {{ X: 1, Y: 1 }}\nlet:\n{lets}")
            .Baseline.Model;
        Symbol[] symbols = [.. texts.Select((_, i) => model.Find($"e{i}")!)];
        var code = new CodeBuilder();
        var lowering = new Lowering(
            Inputs.FromSlots(code) with
            {
                MayRegroup = regroup,
            },
            model.Needs(symbols.Select(symbol => new Variable(symbol.Slot)))
        );
        Array.ForEach(symbols, symbol => code.Store(symbol.Slot, lowering[symbol]));
        int slotCount = model.Symbols.Count;
        (Routine prelude, Routine body) = code.FinishHoisted(() => slotCount++);
        Kernel[] kernels = [Kernel.Compile(prelude, width, width.Lanes), Kernel.Compile(body, width, width.Lanes)];
        var scratch = new AlignedArray<double>(kernels.Max(kernel => kernel.ScratchLength));
        var frame = new AlignedArray<double>(slotCount * width.Lanes);

        foreach (
            double[] inputs in Gen.OneOf(Gen.Int[-2, 2].Select(n => (double)n), Gen.Double.Unit.Select(x => (6 * x) - 3))
                .Array[5 * width.Lanes]
                .Cases(4)
        )
        {
            inputs.CopyTo(frame.Span);
            Array.ForEach(kernels, kernel => kernel.Run(frame.Pointer, null, scratch.Pointer));
            for (int lane = 0; lane < width.Lanes; lane++)
            {
                double[] slots =
                [
                    .. Enumerable.Range(0, model.Symbols.Count).Select(slot => frame.Span[(slot * width.Lanes) + lane]),
                ];
                Assert.All(symbols.Zip(texts), entry =>
                    check(entry.First.Definition.Evaluate(slots), slots[entry.First.Slot], entry.Second)
                );
            }
        }
    }
}
