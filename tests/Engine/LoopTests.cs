using ZikaCluster.Engine.Compiler;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Tests.Engine;

/// <summary>Loops over cells must give what code for each cell gives, which other tests hold to closed forms and SciPy.</summary>
public class LoopTests
{
    private const string Tight = "solver: { rtol: 1e-10 }\n";

    private const string PlacesAndAges = """
        strata:
          place: table(t.csv, from)
          age: [young, old]
        parameters:
          beta[place]: 0.5
          gamma[age]: 0.2
          gamma[old]: 0.15
          shared: 0
          travel[from in place, to in place]: table(t.csv, share, 0)
        compartments:
          S[place, age]: 1000
          I[place, age]: { infected: true }
          I[t1, young]: 5
          I[t7, old]: 2
          R[place, age]: {}
          W: {}
        populations:
          people[place]: [S, I, R]
          ill: [I]
        let:
          force[place]: beta * sum(b in age, I[place, b]) / people + shared * ill / 1e5 + 1e-6 * W
        flows:
          infection[place, age]: { from: S, to: I, rate: force * S, infection: true }
          recovery[place, age]: { from: I, to: R, rate: gamma * I }
          trips[from in place, to in place, age]: { from: "I[from, age]", to: "I[to, age]", rate: "travel * I[from, age]" }
          shedding: { to: W, rate: 0.01 * ill }
          decay: { from: W, rate: 0.3 * W }
        outputs:
          cases[place]: sum(a in age, incidence(infection[place, a]))
          arrivals[place]: sum(p in place, sum(a in age, incidence(trips[p, place, a])))
          weighted: (1 + t / 100) * sum(p in place, incidence(recovery[p, old]))
        """;

    [Theory]
    [InlineData("")]
    [InlineData("parameters: { shared: 0.5, 'beta[place]': 'uniform(0.2, 0.6)' }\nmembers: 3")]
    [InlineData("parameters: { beta: 0.5 * (1 + 0.5 * cos(t / 20)) }\ntime: { days: 100, burn_in: 10 }")]
    [InlineData("parameters: { 'beta[t3]': 'if(t > 30, 0.1, 0.9)', 'beta[t4]': 'exp(-t / 50)' }")]
    [InlineData("interventions: { 'i[place]': { when: 'I[place, old] > 20', for: 15, multiply: { beta: 0.3 } } }")]
    [InlineData("interventions: { v: { at: 12, move: { from: S, to: R, fraction: 0.3 } }, 'b[t1]': { from: 5, set: { beta: 0 } } }")]
    public void Loops_give_the_rows_of_code_for_each_cell(string scenario) =>
        AssertSameRows(Scenarios.Resolve(Tight + scenario, PlacesAndAges, Links(towns: 11)).Baseline);

    [Theory]
    [InlineData("gamma * min(I, 60)", Tight)]
    [InlineData("'if(I > 50, 2, 1) * gamma * I'", Tight)]
    [InlineData("gamma * I / (1 + I / 500) + 0.01 * sqrt(R + 1) * I / 30", Tight)]
    [InlineData("gamma * I * (1 + tanh(ill / 2000)) / 2", Tight)]
    [InlineData("gamma * I", "solver: { method: dormand-prince, rtol: 1e-10 }")]
    [InlineData("gamma * I", "solver: { method: rk4, step: 0.25 }")]
    public void So_they_do_for_any_rate_and_method(string recovery, string scenario)
    {
        string rate = recovery.Contains(',') && recovery[0] != '\'' ? $"'{recovery}'" : recovery;
        string model = PlacesAndAges.Replace("rate: gamma * I }", $"rate: {rate} }}");

        AssertSameRows(Scenarios.Resolve($"{scenario}\ntime: {{ days: 80 }}", model, Links(towns: 9)).Baseline);
    }

    [Theory]
    [InlineData("parameters: { 'beta[t2]': 0.5 - t / 100 }", "rate: gamma * I }")]
    [InlineData("", "rate: gamma * I + 0.01 }")]
    [InlineData("solver: { method: rk4, step: 30 }", "rate: gamma * I }")]
    public void A_member_fails_for_the_same_reason(string scenario, string recovery)
    {
        Arm arm = Scenarios.Resolve(scenario, PlacesAndAges.Replace("rate: gamma * I }", recovery), Links(towns: 9)).Baseline;

        var expected = Assert.Single(new Solved(arm, hasLoops: false).Result.Failures);

        Assert.Equal(expected.Code, Assert.Single(new Solved(arm, hasLoops: true).Result.Failures).Code);
    }

    [Fact]
    public void The_width_of_vectors_changes_no_bit()
    {
        Arm arm = Scenarios.Resolve("", PlacesAndAges, Links(towns: 21)).Baseline;

        double[] narrow = new Solved(arm, VectorWidth.Bits128, hasLoops: true).Result.Trajectories;

        Assert.Equal(narrow, new Solved(arm, VectorWidth.Bits512, hasLoops: true).Result.Trajectories);
    }

    // Towns that are alike, and trade equal shares, each have the outbreak of one town alone.
    [Fact]
    public void Many_like_towns_each_follow_the_model_outbreak()
    {
        const int Towns = 600;
        string ring = "from,to,share\n" + string.Concat(Enumerable.Range(0, Towns).Select(i => $"t{i},t{(i + 1) % Towns},0.2\n"));
        const string Scenario = """
            model: places
            strata: { place: "table(t.csv, from)" }
            parameters: { I_0: 10, travel: "table(t.csv, share, 0)" }
            outputs: [cases, cases_in]
            """;
        double[] alone = Solved.Of("model: outbreak\n" + Tight).Series("cases");

        var run = Solved.Of(Scenario, table: ring);

        Assert.All(alone.Zip(run.Series("cases_in[t77]")), row => Near.Equal(row.First, row.Second, 0, 1e-5 * alone.Max()));
        Near.Equal(Towns * alone.Sum(), run.Members("total_cases")[0], 1e-6);
    }

    [Fact]
    public void The_steps_code_does_not_grow_with_the_cells()
    {
        Assert.Equal(PartsOfStep(towns: 50), PartsOfStep(towns: 400));

        static int PartsOfStep(int towns)
        {
            Arm arm = Scenarios.Resolve("outputs: [W]", PlacesAndAges, Links(towns)).Baseline;
            var solver = (CompiledSolver)new CompiledArm(arm).Simulator;
            return solver.StepperOf(solver.FirstMethod).Step.Methods.Length;
        }
    }

    [Theory]
    [InlineData("outputs: [rt]", "rt takes at most 1,000 compartment cells, and this model has 1,201")]
    [InlineData("measures: { r: r0 }", "r0 takes at most 1,000")]
    [InlineData("solver: { method: stiff }", "the stiff method takes at most 1,000")]
    [InlineData("initial: { S: -1 }", "(and 399 more like it)")]
    public void A_large_model_gets_one_quick_refusal(string scenario, string message) =>
        Assert.Contains(message, Assert.Single(Scenarios.Problems(scenario, PlacesAndAges, Links(towns: 200))));

    // Towns have from none to four links in, so rows are uneven.
    private static string Links(int towns)
    {
        var random = new Random(towns);
        var table = new System.Text.StringBuilder("from,to,share\n");
        for (int town = 0; town < towns; town++)
        {
            foreach (int other in Enumerable.Range(0, 2).Select(_ => random.Next(towns)).Distinct())
            {
                table.Append($"t{town},t{other},{random.Next(1, 50)}e-3\n");
            }
        }

        return table.ToString();
    }

    private static void AssertSameRows(Arm arm)
    {
        var expected = new Solved(arm, hasLoops: false).Result;

        var found = new Solved(arm, hasLoops: true).Result;

        Assert.Equal((0, 0), (expected.Failed, found.Failed));
        Assert.Equal(expected.WarningCodes, found.WarningCodes);
        foreach ((double[] known, double[] rows) in expected.Trajectories.Chunk(arm.Days.Length).Zip(found.Trajectories.Chunk(arm.Days.Length)))
        {
            double tolerance = 1e-7 * (1 + known.Max());
            Assert.All(known.Zip(rows), row => Near.Equal(row.First, row.Second, 0, tolerance));
        }
    }
}
