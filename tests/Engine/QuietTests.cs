using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

/// <summary>Sound input gets no warning, or users would stop reading them.</summary>
public class QuietTests
{
    private const string HostsAndVectors = """
        parameters:
          beta: 0.3
          mu_v: 0.1
          Lambda_v: mu_v * 2000
          life: { value: 2, unit: years }
          week: { value: 7, unit: days }
          rain: { value: 100, unit: mm/month }
          waning: { value: 0.5, unit: per year }
        compartments: { S: 690, I: { initial: 10, infected: true }, R: 300, X: 2000, Y: { infected: true }, nets: 100 }
        populations: { people: [S, I, R] }
        flows:
          infect: { from: S, to: I, rate: beta * S * Y / people, infection: true }
          recover: { from: I, to: R, rate: I / week }
          emerge: { to: X, rate: Lambda_v * rain / 100 }
          feed: { from: X, to: Y, rate: beta * X * I / people, infection: true }
          die_X: { from: X, rate: mu_v * X }
          die_Y: { from: Y, rate: mu_v * Y }
          wear: { from: nets, rate: nets / (365 * life) + nets * waning * life / 1e4 }
        outputs: { cases: 0.2 * incidence(infect) }
        measures: { total_cases: total(cases) }
        """;

    [Theory]
    [InlineData("interventions: { spray: { from: 10, for: 5, multiply: { mu_v: 3 } } }", "", "")]
    [InlineData("parameters: { beta: (60 - 30 - 10) / 100 + 1/20/365 }\ntime: { step: 7 }", "", "")]
    [InlineData("parameters: { beta: 0.3 * (1 + 0.5 * sin(2 * pi * t / 365)) }", "", "")]
    [InlineData("parameters: { beta: \"max(0, 0.3 - t / 500)\" }", "", "")]
    [InlineData("", "beta * S * Y / people", "\"if(R > 400, 0.5, 1) * beta * S * Y / people\"")]
    [InlineData("", "beta * S * Y / people", "\"if(people == 0, 0, beta * (1000 - I - R) * Y / people)\"")]
    [InlineData("", ", infected: true", "")]
    [InlineData("time: { step: 7 }", "0.2 * incidence(infect)", "1e5 * incidence(infect) / people")]
    [InlineData("measures: { r0: r0, top: peak(rt) }", "", "")]
    public void A_sound_run_gets_no_warning(string scenario, string old, string written)
    {
        string model = old.Length > 0 ? HostsAndVectors.Replace(old, written) : HostsAndVectors;

        var run = Solved.Of(scenario, model);

        Assert.Empty(Scenarios.Problems(scenario, model));
        Assert.Empty(run.Result.Warnings);
        Assert.Empty(run.Result.Failures);
    }

    [Fact]
    public void Hosts_that_start_immune_leave_the_analysis_in_no_doubt()
    {
        var analysis = new ModelAnalysis(Scenarios.Resolve("", HostsAndVectors).Baseline.Model, CancellationToken.None);

        Assert.Empty(analysis.Caveats());
        Near.Equal(Math.Sqrt(0.3 * 0.3 * 2 * 7 / 0.1), analysis.Reproduction.R0, 1e-9);
    }

    [Theory]
    [InlineData("a * b", 30, "")]
    [InlineData("a * b", 2000, "")]
    [InlineData("exp(9 * a) / b", 2000, "")]
    [InlineData("min(a, b)", 2000, "")]
    [InlineData("(a > 0.7) * (b > 0.7) + a / 1000", 2000, "")]
    [InlineData("a + 0.3 * sin(6 * b)", 2000, "with b,")]
    [InlineData("1 + (a - 0.5) * (b - 0.5)", 2000, "with a, b,")]
    public void Prcc_warns_only_where_the_measure_turns(string rate, int members, string warning)
    {
        Arm arm = Scenarios
            .Resolve(
                $$"""
                parameters: { a: "uniform(0, 1)", b: "uniform(0, 1)", c: "uniform(0, 1)" }
                members: {{members}}
                measures: { m: "{{rate}}" }
                """,
                "parameters: { a: 0, b: 0, c: 0 }\ncompartments: { X: {} }"
            )
            .Baseline;
        var run = new Solved(arm);
        double[][] columns = [run.Members("a"), run.Members("b"), run.Members("c"), run.Members("m")];
        var table = new MemberTable([.. Enumerable.Range(0, members).SelectMany(i => columns.Select(column => column[i]))], 3, 1);

        Correlations found = RankCorrelations.Of(table, new RankedInputs(arm, table), "m", 0, 1e-6);
        string[] warnings = [.. found.Warnings.Select(finding => finding.Text)];

        Assert.Equal(warning.Length > 0 ? 1 : 0, warnings.Length);
        Assert.Contains(warning, string.Concat(warnings));
    }
}
