using CsCheck;
using MemoryPack;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Tests.Engine;

/// <summary>A member can be stopped on any day, copied or sent elsewhere, and taken on from there.</summary>
public class ResumeStateTests
{
    private const string Model = """
        parameters: { beta: 0.4, fast: 1, season: "if(t > 20 and t < 33.5, 1.3, 1)" }
        compartments: { S: 9990, E: { infected: true }, I: { initial: 10, infected: true }, R: {} }
        flows:
          infect: { from: S, to: E, rate: "beta * season * if(I > 900, 0.7, 1) * S * I / 10000", infection: true }
          onset: { from: E, to: I, rate: fast * E }
          recover: { from: I, to: R, rate: I / 5 }
        outputs: { cases: season * incidence(onset) }
        """;

    private const string Scenario = """
        time: { days: 90 }
        members: 16
        outputs: [S, I, cases, beta, rt]
        interventions:
          rounds: { from: 7.5, every: 9, for: 2, multiply: { beta: 0.8 }, move: { from: S, to: R, count: 50 } }
          alarm: { when: incidence(onset) > 40, for: 6, multiply: { beta: 0.6 } }
        """;

    [Theory]
    [InlineData("fast: 1", "auto")]
    [InlineData("fast: 1", "stiff")]
    [InlineData("fast: 300", "auto")]
    public void A_copy_gives_the_rows_of_a_member_that_only_stops(string pace, string method)
    {
        string text = $"parameters: {{ beta: 'uniform(0.35, 0.6)', {pace} }}\nsolver: {{ method: {method} }}\n{Scenario}";
        var compiled = new CompiledArm(Scenarios.Resolve(text, Model).Baseline);
        var whole = new Batch(compiled);
        double[] unstopped = Rows(whole, whole.Run([3], default)[0]);

        Assert.All(Gen.Double[0, 90].Cases(20).Concat([0, 7.5, 20, 30, 90]), day =>
        {
            Batch here = StoppedOn(day, compiled, [3, 4, 5, 6, 7, 8]);
            Batch elsewhere = StoppedOn(day / 2, compiled, [9, 3]);
            var states = MemberStates.For(day, compiled.Simulator.SavedSlots.Length, count: 1);
            states.Save(0, here.TakeUp(6)[0]);
            MemberStates sent = MemoryPackSerializer.Deserialize<MemberStates>(
                MemoryPackSerializer.Serialize(states.Pick([0, 0]))
            );
            sent.Restore(1, elsewhere.TakeUp(2)[1]);

            here.AdvanceTo(90, default);
            elsewhere.AdvanceTo(90, default);

            // The copy has no rows from before it was made, and the first after has no row before it to count cases from.
            int firstRow = (int)Math.Ceiling(day) + 1;
            Assert.Equal(Rows(here, here.Outputs()[0], firstRow), Rows(elsewhere, elsewhere.Outputs()[1], firstRow));
            Assert.All(unstopped.Zip(Rows(here, here.Outputs()[0])), row => Near.Equal(row.First, row.Second, 1e-4, 1e-6));
        });
    }

    private static Batch StoppedOn(double day, CompiledArm compiled, int[] members)
    {
        var batch = new Batch(compiled);
        batch.Start(members, compiled.Sampler);
        batch.AdvanceTo(day, default);
        return batch;
    }

    private static double[] Rows(Batch batch, Member member, int firstRow = 0)
    {
        Assert.Null(member.Failure);
        return [.. Enumerable.Range(0, 5).SelectMany(output => batch.Output(member, output).ToArray().Skip(firstRow))];
    }
}
