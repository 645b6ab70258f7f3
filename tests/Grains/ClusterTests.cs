using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Grains;

public class ClusterTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    private const int Members = 60_000;

    [Fact]
    public async Task The_files_are_the_same_on_one_thread_on_two_on_two_silos_and_from_the_cache()
    {
        using var folder = new TempFolder();
        string file = folder.Write("s.yaml", Scenario(seed: 1));

        await folder.Zika("run", file, "--threads", "1", "--out", "one");
        await folder.Zika("run", file, "--threads", "2", "--out", "two", "--no-cache");
        await folder.Zika("run", file, "--out", "cache");
        await folder.Zika("run", file, "--server", cluster.Url, "--out", "silos");

        Assert.All(["two", "cache", "silos"], other => Results.AssertSameBytes(folder["one"], folder[other]));
        Assert.Equal(
            [false, false, true, false],
            new[] { "one", "two", "cache", "silos" }.Select(run => (bool)Results.Record(folder[run])["cached"]!)
        );
        long[] shares = [.. Results.Record(folder["silos"])["silos"]!.AsObject().Select(silo => (long)silo.Value!)];
        Assert.Equal((2, Members), (shares.Length, shares.Sum()));
    }

    [Fact]
    public async Task Stochastic_members_are_the_same_on_any_silos_and_are_told_as_odds()
    {
        using var folder = new TempFolder();
        folder.Write("m.yaml", Engine.ChanceTests.Sir);
        string file = folder.Write(
            "s.yaml",
            """
            model: m.yaml
            parameters: { N: 500 }
            stochastic: { repeats: 3 }
            members: 3000
            measures: { dies_out: total(infections) < 50, size: total(infections) }
            what_if: { same: { parameters: { gamma: 0.2 } } }
            """
        );

        Outcome outcome = await folder.Zika("run", file, "--threads", "1", "--out", "one");
        await folder.Zika("run", file, "--server", cluster.Url, "--out", "silos");

        Results.AssertSameBytes(folder["one"], folder["silos"]);
        Assert.StartsWith("arm,measure,mean,se,chance_share\nbaseline,dies_out,0.", File.ReadAllText(folder["one/chance.csv"]));
        Assert.Matches(@"baseline: dies out in (49|5\d) % of members \(\d\d to 5\d\), standard error 0\.\d+ %", outcome.Output);
        Assert.Contains("size falls into two groups", outcome.Output);
        Assert.Contains("same: no change in size", outcome.Output);
        Assert.Contains("How size is spread", File.ReadAllText(folder["one/report.html"]));
    }

    [Fact]
    public async Task A_search_is_the_same_on_any_silos_and_its_winners_are_arms_that_change_no_other()
    {
        using var folder = new TempFolder();
        const string Scenario = """
            model: outbreak
            parameters: { beta_h: "uniform(0.3, 0.5)" }
            time: { start: 2026-01-04, days: 730, step: 10 }
            members: 100
            outputs: [cases]
            measures: { ill: total(cases) }
            what_if: { isolate: { parameters: { rho: 0.01 } } }

            """;
        folder.Write("plain.yaml", Scenario);
        folder.Write(
            "s.yaml",
            Scenario + """
            decide:
              choices: { start: { min: 0, max: 200 }, length: "range(15, 90, 15)" }
              interventions: { <b>: { from: start, for: length, multiply: { mu_v: 3 }, cost: 500 * length } }
              minimise: mean(ill)
              budgets: [30000, 100]
              tries: 100
              learn: true
            """
        );

        Outcome outcome = await folder.Zika("run", "s.yaml", "--threads", "1", "--out", "one");
        await folder.Zika("run", "s.yaml", "--server", cluster.Url, "--no-cache", "--out", "silos");
        await folder.Zika("run", "plain.yaml", "--server", cluster.Url, "--out", "plain");
        Outcome again = await folder.Zika("run", "s.yaml", "--out", "again");

        Results.AssertSameBytes(folder["one"], folder["silos"]);
        string[] plans = File.ReadAllLines(folder["one/plans.csv"]);
        Assert.Equal(["arm,budget,cost,value,low,high,searched,choice.start,choice.length", "budget=100,100,,,,,,,"], plans[..2]);
        var measures = Results.Table(folder["one"], "measures.csv");
        Assert.Equal(["baseline", "isolate", "budget=30000"], measures.Select(row => row["arm"]));
        Near.Equal(double.Parse(measures[2]["mean"]), double.Parse(plans[2].Split(',')[3]), 1e-12);
        Assert.StartsWith(File.ReadAllText(folder["plain/bands.csv"]), File.ReadAllText(folder["one/bands.csv"]));
        Assert.Equal(["beta_h", "(all)"], Results.Table(folder["one"], "learning.csv").Select(row => row["parameter"]));
        Assert.Contains("no plan that was tried keeps to the budget (7500 against 100)", outcome.Errors);
        Assert.Contains("from the cache", again.Output);
        Assert.Matches(@"&lt;b&gt; from \d+ \w+ 2026 for 60 days \(.*length = 60", File.ReadAllText(folder["one/report.html"]));
    }

    [Fact]
    public async Task A_repeat_integrates_nothing_and_a_change_integrates_everything()
    {
        await cluster.Jobs.Run(Scenario(seed: 2));
        long before = cluster.Integrated;

        Job repeat = await cluster.Jobs.Run($"title: The same again\n{Scenario(seed: 2)}");
        Assert.Equal((true, before), (repeat.Cached, cluster.Integrated));

        Job changed = await cluster.Jobs.Run(Scenario(seed: 3));
        Assert.Equal((false, before + Members), (changed.Cached, cluster.Integrated));
    }

    [Fact]
    public async Task Two_equal_requests_share_one_computation()
    {
        long before = cluster.Integrated;

        Job[] jobs = await Task.WhenAll(cluster.Jobs.Run(Scenario(seed: 4)), cluster.Jobs.Run(Scenario(seed: 4)));

        Assert.NotEqual(jobs[0].Id, jobs[1].Id);
        Assert.Equal(before + Members, cluster.Integrated);
    }

    [Fact]
    public async Task Cancelling_one_of_two_equal_jobs_leaves_the_other_running()
    {
        string scenario = Scenario(seed: 5, members: 400_000);
        Job cancelled = await cluster.Jobs.Submit(scenario),
            kept = await cluster.Jobs.Submit(scenario);

        cancelled = await cluster.Jobs.CancelJobAsync(new CancelJobRequest { Id = cancelled.Id });
        kept = await cluster.Jobs.Await(kept);

        Assert.Equal(
            (Job.Types.State.Cancelled, Job.Types.State.Succeeded, 400_000),
            (cancelled.State, kept.State, kept.DoneMembers)
        );
    }

    private static string Scenario(int seed, int members = Members) =>
        $"model: isolation\nparameters: {{ rho: uniform(0, 0.4), mu_2: lognormal(-3, 0.5) }}\noutputs: [I_s, infections]\n"
        + $"members: {members}\nseed: {seed}";
}
