using ZikaCluster.Api.V1;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

public class ComparisonTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    private const string Arms = """
        model: outbreak
        parameters: { beta_h: uniform(0.2, 0.5) }
        outputs: [cases]
        members: 3000
        what_if:
          same: {}
          spraying: { interventions: { rounds: { from: 30, for: 3, every: 14, multiply: { mu_v: 4 } } } }

        """;

    // The measures are functions of three parameters of outbreak that have no bearing on each other.
    private const string Functions = """
        model: outbreak
        parameters: { beta_h: uniform(0, 2 * pi), beta_v: uniform(0, 2 * pi), gamma: uniform(0, 2 * pi) }
        time: { days: 0.01 }
        outputs: [I]

        """;

    [Fact]
    public async Task A_new_arm_is_all_that_is_integrated_and_changes_no_byte_of_the_others()
    {
        using var folder = new TempFolder();
        Outcome first = await folder.Zika("run", folder.Write("a.yaml", Arms), "--server", cluster.Url, "--out", "a");
        long before = cluster.Integrated;
        folder.Write("b.yaml", Arms.Replace("what_if:", "what_if:\n  slower: { parameters: { beta_h: 0.2 } }"));

        await folder.Zika("run", "b.yaml", "--server", cluster.Url, "--out", "b");

        Assert.Equal(before + 3000, cluster.Integrated);
        Assert.All(Results.Tables(folder["a"]), name =>
            Assert.Equal(
                File.ReadLines(Path.Combine(folder["a"], name)),
                File.ReadLines(Path.Combine(folder["b"], name))
                    .Where(line => !line.StartsWith("slower,", StringComparison.Ordinal))
            )
        );
        var effects = Results.Table(folder["a"], "effects.csv");
        Assert.All(effects.Where(row => row["arm"] == "same").SelectMany(row => row.Skip(3)), cell =>
            Assert.Equal("0", cell.Value)
        );
        Assert.Matches(@"spraying: \d+ % fewer cases \(95 %: [\d.]+ to [\d.]+\)", first.Output);
        Assert.Contains("same: no change in total_cases", await File.ReadAllTextAsync(folder["a/report.html"]));

        var members = Results.Table(folder["a"], "members.csv").ToLookup(row => row["arm"], row => row.Number("total_cases"));
        Near.Equal(
            members["spraying"].Zip(members["baseline"], (arm, baseline) => 100 * (arm - baseline) / baseline).Average(),
            effects
                .Single(row => (row["arm"], row["measure"], row["effect"]) == ("spraying", "total_cases", "percent"))
                .Number("mean"),
            1e-12
        );
    }

    [Fact]
    public async Task Effects_pair_every_member_of_a_large_ensemble_and_then_drop_the_extra_ones()
    {
        Job job = await cluster.Jobs.Run(
            Functions
                + "members: 300000\nmeasures: { m: beta_h }\nwhat_if: { wider: { parameters: { beta_h: 'uniform(0, 4 * pi)' } } }"
        );

        List<EffectRow> effects = [.. (await cluster.Jobs.Results(job)).SelectMany(part => part.Effects?.Rows ?? [])];
        double baseline = (await cluster.Jobs.Results(job))
            .First(part => part.Measures is not null)
            .Measures.Rows[0]
            .Statistics.Mean;
        Near.Equal(baseline, effects[0].Statistics.Mean, 1e-12);
        Assert.All(effects[1].Statistics.Quantiles, percent => Near.Equal(100, percent, 1e-5));
        Assert.Equal(0, effects[0].PLower);
        using var store = SqliteDatabase.Open(cluster.Folder["cluster"]);
        Assert.InRange(
            await store.Read(sql => sql.Number("SELECT MAX(position) FROM chunks WHERE kind = 'members'")) ?? 0,
            90_000,
            99_999
        );
    }

    [Theory]
    [InlineData("sobol", 8192)]
    [InlineData("random", 60_000)]
    public async Task Sobol_indices_match_those_of_Ishigamis_function(string sampling, int members)
    {
        List<SensitivityRow> rows = await Indices(
            $"""
            sensitivity: sobol
            sampling: {sampling}
            members: {members}
            measures:
              y: 1000 + sin(beta_h - pi) + 7 * sin(beta_v - pi) ^ 2 + 0.1 * (gamma - pi) ^ 4 * sin(beta_h - pi)
            """
        );

        double[] exact = [0.3139, 0.5576, 0.4424, 0.4424, 0, 0.2437];
        Assert.Equal(exact, rows.Select(row => row.Value), (a, b) => Math.Abs(a - b) < 0.02);
        Assert.All(rows.Zip(exact), entry => Assert.InRange(entry.Second, entry.First.Low - 0.002, entry.First.High + 0.002));
        Assert.All(rows, row => Assert.InRange(row.High - row.Low, 0.001, 0.1));
    }

    [Fact]
    public async Task PRCC_is_one_for_a_monotone_measure_and_near_zero_for_a_bystander()
    {
        List<SensitivityRow> rows = await Indices(
            "sensitivity: prcc\nmembers: 4000\nmeasures: { y: exp(-beta_h), z: beta_h + beta_v }"
        );

        Assert.Equal([-1, double.NaN, double.NaN], rows[..3].Select(row => row.Value));

        // For the sum of two uniforms, each Spearman correlation is 0.7, so the partial one is 0.7 / √0.51.
        Near.Equal(0.7 / Math.Sqrt(0.51), rows[3].Value, 0.005);
        Assert.True(rows[5].Low < 0.02 && rows[5].High > -0.02 && rows[5].High - rows[5].Low is > 0.06 and < 0.064);
    }

    [Theory]
    [InlineData("sobol")]
    [InlineData("prcc")]
    public async Task A_constant_measure_has_no_index_and_a_partly_undefined_one_a_warning(string kind)
    {
        Job job = await cluster.Jobs.Run(
            Functions + $"sensitivity: {kind}\nmembers: 500\nmeasures: {{ flat: final(humans), part: sqrt(gamma - 1) + beta_h }}"
        );

        List<ResultPart> parts = await cluster.Jobs.Results(job);
        Assert.All(parts.SelectMany(part => part.Sensitivity?.Rows ?? []), row =>
            Assert.Equal(row.Measure == "flat", double.IsNaN(row.Value))
        );
        Assert.Contains(parts[0].Overview.Warnings, warning => warning.Contains("'flat' has no sensitivity indices"));
        Assert.Contains(parts[0].Overview.Warnings, warning => warning.Contains("the sensitivity of 'part' leaves out"));
    }

    [Theory]
    [InlineData(365, true)]
    [InlineData(1500, false)]
    public async Task An_arm_that_only_puts_the_outbreak_off_past_the_end_is_named(int days, bool isNamed)
    {
        Job job = await cluster.Jobs.Run(
            $"model: outbreak\ntime: {{ days: {days} }}\nwhat_if: {{ slow: {{ parameters: {{ beta_h: 0.15 }} }}, none: {{ "
                + $"parameters: {{ beta_h: 0 }} }} }}"
        );

        Assert.Equal(
            isNamed ? 1 : 0,
            (await cluster.Jobs.Results(job))[0]
                .Overview.Warnings.Count(warning =>
                    warning.StartsWith("warning: in slow: the outbreak is still going", StringComparison.Ordinal)
                )
        );
    }

    private async Task<List<SensitivityRow>> Indices(string more) =>
        [
            .. (await cluster.Jobs.Results(await cluster.Jobs.Run(Functions + more))).SelectMany(part =>
                part.Sensitivity?.Rows ?? []
            ),
        ];
}
