using System.Text.Json.Nodes;
using ZikaCluster.Engine;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Grains;

/// <summary>
/// Drives every kind of computation through seeded schedules of faults, in virtual time. SCHEDULES says how many.
/// </summary>
public class SimulationTests
{
    private const string Arms = """
        parameters: { rate: 'uniform(1, 2)' }
        members: 2100
        time: { days: 1 }
        outputs: [X]
        measures: { x: final(X) }
        sensitivity: prcc
        what_if: { more: { parameters: { rate: 'uniform(2, 3)' } } }
        """;

    private const string Decide = """
        parameters: { rate: 'uniform(1, 2)' }
        members: 40
        time: { days: 1 }
        decide:
          choices: { c: { min: 0, max: 5 } }
          interventions: { i: { add: { rate: c } } }
          minimise: mean((final(X) - 4)^2)
          tries: 15
        """;

    private const string Fit =
        "parameters: { rate: 'uniform(1, 9)' }\ntime: { start: 2026-01-04 }\nfit: { data: c.csv, particles: 256, horizons: 1";

    [Fact]
    public void Every_schedule_of_faults_ends_with_the_result_of_an_undisturbed_run()
    {
        int schedules = int.Parse(Environment.GetEnvironmentVariable("SCHEDULES") ?? "1000");
        var work = new RememberedWork();
        ComputationRequest[] all = Requests(work.Cache);
        foreach (ComputationRequest request in all)
        {
            var calm = new SimulatedCluster(seed: 0, work, faults: null);
            Assert.True(calm.Time.Run(() => calm.Drive(request)));
            work.Inputs.Computations[request.Key] = calm.Store.Computations[request.Key];
        }

        // A fit costs ten times as much as the rest, so it comes round less often.
        string[] cycle =
            ["baseline", "comparison", "filter", "more", "scoring", "baseline", "filter", "comparison", "fit", "plan", "more"];
        Dictionary<string, int> faults = [];
        for (int seed = 0; seed < schedules; seed++)
        {
            ComputationRequest request = all.Single(one => one.Key == cycle[seed % cycle.Length]);
            var cluster = new SimulatedCluster(seed, work, faults);

            // Two runs at once are what a silo that was given up for dead, and then woke, brings about.
            bool hasEnded =
                cluster.Time.Run(() => Task.WhenAll(Enumerable.Range(0, 1 + (seed % 2)).Select(_ => cluster.Drive(request))));

            Assert.True(hasEnded, $"seed {seed} did not end");
            AssertSame(work.Inputs.Computations[request.Key], cluster.Store.Computations[request.Key], seed);
        }

        string[] kinds =
            ["lost", "late", "refused", "stopped", "landed", "dropped", "resumed", "read-only", "unreachable", "no connection"];
        Assert.All(kinds, kind => Assert.InRange(faults.GetValueOrDefault(kind), 100, int.MaxValue));
        Assert.Equal(
            Enum.GetValues<ComputationKind>().Order(),
            cycle.Select(key => all.Single(one => one.Key == key).Kind).Distinct().Order()
        );
        Assert.Equal(
            new Solved(work.Cache.ScenarioOf(all[0]).Baseline).Result.Bands,
            StoredResults.Read<ArmResult>(work.Inputs.Computations["baseline"].Result).Bands
        );
    }

    // Each comes after those that it reads.
    private static ComputationRequest[] Requests(ScenarioCache cache)
    {
        string arms = StoredJson.Write(Source(Arms));
        ScenarioSource drifting = Source($"{Fit}, drift: [rate] }}");
        var backtest = Backtest.Of(cache.Resolve(StoredJson.Write(drifting)).Fit, gap: 21, first: null);
        string scored = StoredJson.Write(drifting with { Adjustments = new Adjustments(Backtest: backtest) });
        ComputationRequest[] past =
            [.. JobPlanner.PastRequests(scored).Select((request, cut) => Of(ComputationKind.Fit, $"past {cut}", request))];
        return
        [
            Of(ComputationKind.Ensemble, "baseline", arms),
            Of(ComputationKind.Ensemble, "more", arms) with { Index = 1 },
            Of(ComputationKind.Comparison, "comparison", arms, "baseline", "more"),
            Of(ComputationKind.Fit, "fit", StoredJson.Write(Source($"{Fit}, likelihood: poisson }}"))),
            Of(ComputationKind.Fit, "filter", StoredJson.Write(drifting)),
            Of(ComputationKind.Decision, "plan", StoredJson.Write(Source(Decide))),
            .. past,
            Of(ComputationKind.Scoring, "scoring", scored, [.. past.Select(fit => fit.Key)]),
        ];

        static ComputationRequest Of(ComputationKind kind, string key, string request, params string[] inputs) =>
            new(kind, key, request, EngineVersion.Id, Index: 0, inputs);
    }

    private static ScenarioSource Source(string text)
    {
        string counts = Fitted.WeeklyTable(Enumerable.Range(0, 10).Select(week => 30 + (week % 4)));
        Dictionary<string, SourceFile> files =
            new() { ["m.yaml"] = new("m.yaml", Fitted.Steady), ["c.csv"] = new("c.csv", counts) };
        return new ScenarioSource(new SourceFile("s.yaml", $"model: m.yaml\n{text}"), files, new Adjustments());
    }

    private static void AssertSame(StoredComputation expected, StoredComputation actual, int seed)
    {
        Assert.Equal($"{seed} {WithSilosAddedUp(expected.Result)}", $"{seed} {WithSilosAddedUp(actual.Result)}");
        Assert.True(Members(expected).SequenceEqual(Members(actual)), $"the members of seed {seed} differ");

        static IEnumerable<byte> Members(StoredComputation stored) => stored.Members.Values.SelectMany(bytes => bytes);
    }

    // Which silo did what may differ, but no work may be counted twice.
    private static string WithSilosAddedUp(byte[] result)
    {
        JsonNode json = JsonNode.Parse(result);
        if (json is JsonObject stored && stored["Silos"] is JsonObject silos)
        {
            stored["Silos"] = silos.Sum(silo => (long)silo.Value);
        }

        return json.ToJsonString();
    }
}
