using MathNet.Numerics.Statistics;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;
using Layout = ZikaCluster.Engine.Summaries.Statistics;

namespace ZikaCluster.Tests.Engine;

public class SummaryTests
{
    // Each output is a function of the draws alone, so the test can sort every member's value for itself.
    private const string Shapes = """
        parameters: { u: uniform(0, 1), z: normal(0, 1), ok: { value: 1, min: 0 } }
        compartments: { X: 1 }
        outputs:
          decades: 10 ^ (400 * u - 250)
          skewed: exp(6 * z)
          signed: z ^ 3
          narrow: 1e9 + u
          split: if(u < 0.4, 0, if(u < 0.6, -1e-12 * exp(z), 1000 + z))
          ties: (z > 0) + (z > 1)
        measures: { m_decades: final(decades), m_skewed: final(skewed), m_signed: final(signed), m_narrow: final(narrow), m_split: final(split),
          m_ties: final(ties) }
        """;

    private static readonly string[] Outputs = ["decades", "skewed", "signed", "narrow", "split", "ties"];

    [Theory]
    [InlineData(2)]
    [InlineData(37)]
    [InlineData(2000)]
    [Trait("Also", "WithoutIntrinsics")]
    public void Exact_bands_match_a_sort_of_all_members(int members)
    {
        (Solved run, Dictionary<string, double[]> sorted) = Run($"members: {members}");

        Assert.All(Outputs, output => AssertExact(sorted[output], run.Band(output, 1)));
    }

    [Fact]
    public void Measures_are_exact_up_to_a_hundred_thousand_members()
    {
        (Solved run, Dictionary<string, double[]> sorted) = Run("members: 100000");

        Assert.All(Outputs, output => AssertExact(sorted[output], run.StatisticsOf($"m_{output}")));
    }

    [Theory]
    [InlineData("members: 2001")]
    [InlineData("members: 8300")]
    [InlineData("members: 33333\nsampling: latin-hypercube")]
    [InlineData("members: 131072\nsampling: sobol")]
    [InlineData("members: 400000")]
    [InlineData("members: 1000003")]
    [InlineData("members: 1950000")]
    [InlineData("members: 300000\nparameters: { ok: u - 0.98 }")]
    public void Streamed_bands_are_within_the_promised_accuracy(string scenario)
    {
        (Solved run, Dictionary<string, double[]> sorted) = Run(scenario);

        Assert.All(Outputs, output => AssertClose(sorted[output], run.Band(output, 1)));
        Assert.All(Outputs, output => AssertClose(sorted[output], run.StatisticsOf($"m_{output}")));
    }

    // Sixteen neighbours of 16,384 in one dimension span a thousandth of it. Noise spans all of it.
    [Theory]
    [InlineData("u", 0, 0.05)]
    [InlineData("sin(1e7 * u)", 0.95, 1)]
    public void Batches_overlap_only_as_far_as_neighbours_differ(string output, double least, double most)
    {
        string model = $"parameters: {{ u: 'uniform(1, 2)' }}\ncompartments: {{ X: 1 }}\noutputs: {{ y: '{output}' }}";
        var compiled = new CompiledArm(Scenarios.Resolve("members: 1000000\ntime: { days: 1 }", model).Baseline);

        Assert.InRange(BatchOverlap.Of(compiled, new Batch(compiled), CancellationToken.None), least, most);
    }

    [Fact]
    [Trait("Also", "WithoutIntrinsics")]
    public void Many_values_that_are_all_the_same_give_that_value_and_no_spread()
    {
        double[] band = Solved
            .Of("initial: { X: 0.6 }\nparameters: { k: uniform(0, 1) }\nmembers: 9000\ntime: { days: 1 }", Scenarios.Decay)
            .Band("X", 0);

        Assert.Equal([0.6, 0, .. Enumerable.Repeat(0.6, 23)], band);
    }

    [Fact]
    public void An_accumulator_restored_after_every_range_ends_with_the_same_bits()
    {
        var arm = Scenarios.Resolve("members: 150001\ntime: { days: 1 }\nparameters: { ok: u - 0.3 }", Shapes).Baseline;
        var compiled = new CompiledArm(arm);
        var accumulator = new EnsembleAccumulator(arm);
        for (int range = 0; range < MemberRanges.Of(arm).Count; range++)
        {
            var checkpoint = new ByteWriter();
            accumulator.Write(checkpoint);
            accumulator = new EnsembleAccumulator(arm);
            var saved = new ByteReader(checkpoint.Written.Span);
            accumulator.Merge(ref saved);
            var next = new ByteReader(EnsembleWork.Run(compiled, range, CancellationToken.None).Outcome.Span);
            accumulator.Merge(ref next);
        }

        ArmResult restored = accumulator.Finish(),
            straight = new Solved(arm).Result;
        Assert.Equal(straight.Bands, restored.Bands);
        Assert.Equal(straight.ScalarStatistics, restored.ScalarStatistics);
    }

    [Fact]
    public void A_histogram_of_thirds_has_a_bin_for_each() =>
        Assert.Equal([0.25, 0.25, 0.25, 0.25], ZikaCluster.Engine.Summaries.Histogram.OfAll([0, 1 / 3.0, 2 / 3.0, 1], mostBins: 40).Shares);

    private static (Solved Run, Dictionary<string, double[]> Sorted) Run(string scenario)
    {
        var arm = Scenarios.Resolve($"{scenario}\ntime: {{ days: 0.01 }}", Shapes).Baseline;
        var run = new Solved(arm);
        string[] names = [.. run.Result.Parameters, .. run.Result.Measures];
        double[] all = EnsembleWork.Replay(new CompiledArm(arm), 0, arm.Members, CancellationToken.None);
        return (
            run,
            Outputs.ToDictionary(
                output => output,
                output =>
                {
                    int column = Array.IndexOf(names, $"m_{output}");
                    double[] values =
                    [
                        .. Enumerable
                            .Range(0, arm.Members)
                            .Select(member => all[(member * names.Length) + column])
                            .Where(double.IsFinite),
                    ];
                    Array.Sort(values);
                    return values;
                }
            )
        );
    }

    private static void AssertExact(double[] sorted, double[] statistics)
    {
        AssertMoments(sorted, statistics);
        Assert.All(Layout.Levels.Zip(statistics[Layout.FirstQuantile..]), entry =>
            Near.Equal(Quantile(sorted, entry.First), entry.Second, 1e-9)
        );
    }

    private static void AssertClose(double[] sorted, double[] statistics)
    {
        AssertMoments(sorted, statistics);
        foreach ((double level, double value) in Layout.Levels.Zip(statistics[Layout.FirstQuantile..]))
        {
            double exact = Quantile(sorted, level);
            Assert.True(
                (Quantile(sorted, level - 0.002) <= value && value <= Quantile(sorted, level + 0.002))
                    || Math.Abs(value - exact) <= 1e-3 * Math.Abs(exact),
                $"level {level}: {value}, exactly {exact}"
            );
        }
    }

    private static void AssertMoments(double[] sorted, double[] statistics)
    {
        double sd = Math.Sqrt(sorted.Select(value => value - sorted[0]).Variance());
        Near.Equal(sorted.Mean(), statistics[Layout.Mean], 1e-10, 1e-10 * sd);
        Near.Equal(sd, statistics[Layout.Sd], 1e-6);
    }

    private static double Quantile(double[] sorted, double level) =>
        SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);
}
