using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Tests.Engine;

/// <summary>The figures for three ages and for four places are from closed forms and SciPy.</summary>
public class StrataTests
{
    private const string ThreeAges = """
        strata: { age: [child, adult, old] }
        parameters:
          N[child]: 20000
          N[adult]: 50000
          N[old]: 10000
          gamma[age]: 0.2
          gamma[old]: 0.125
          contact[age, other in age]: table(t.csv, rate)
        compartments:
          S[age]: N - I
          I[age]: { infected: true }
          I[adult]: 5
          R[age]: {}
        flows:
          infection[age]:
            from: S
            to: I
            rate: 0.03 * S * sum(b in age, contact[age, b] * I[b] / N[b])
            infection: true
          recovery[age]: { from: I, to: R, rate: gamma * I }
        """;

    private const string Contacts = "age,other,rate\nchild,child,10\nchild,adult,5\nchild,old,0.5\nadult,child,2\nadult,adult,8\n"
        + "adult,old,1\nold,child,1\nold,adult,5\nold,old,3";

    private const string FourPlaces = """
        strata: { place: [a, b, c, d] }
        parameters:
          beta[a]: 0.4
          beta[b]: 0.3
          beta[c]: 0.15
          beta[d]: 0.5
          travel[from in place, to in place]: table(t.csv, rate, 0)
        compartments:
          S[a]: 49990
          S[b]: 20000
          S[c]: 10000
          S[d]: 5000
          I[place]: { infected: true }
          I[a]: 10
          R[place]: {}
        populations:
          N[place]: [S, I, R]
          everyone: [S, I, R]
        flows:
          infection[place]: { from: S, to: I, rate: beta * S * I / N, infection: true }
          recovery[place]: { from: I, to: R, rate: 0.2 * I }
          trips_S[from in place, to in place]: { from: "S[from]", to: "S[to]", rate: "travel * S[from]" }
          trips_I[from in place, to in place]: { from: "I[from]", to: "I[to]", rate: "travel * I[from]" }
          trips_R[from in place, to in place]: { from: "R[from]", to: "R[to]", rate: "travel * R[from]" }
        outputs:
          infections[place]: incidence(infection)
          in_all: sum(p in place, incidence(infection[p]))
        measures:
          total[place]: total(infections)
          peak_day[place]: peak_day(I)
          together: total(in_all)
          people: final(everyone)
        """;

    private const string Travel = "from,to,rate\na,b,0.004\nb,a,0.01\nb,c,0.005\nc,b,0.01\nc,d,0.001\nd,c,0.002";

    [Fact]
    public void Three_ages_have_their_final_sizes_and_R0()
    {
        var run = Solved.Of("time: { days: 1000 }\nmeasures: { r0: r0 }", ThreeAges, table: Contacts);

        Near.Equal(1.9571909, run.Members("r0")[0], 1e-7);
        Near.Equal(17_016.105, run.At("R[child]", 1000), 1e-6);
        Near.Equal(36_242.980, run.At("R[adult]", 1000), 1e-6);
        Near.Equal(6_887.527, run.At("R[old]", 1000), 1e-6);
    }

    [Theory]
    [InlineData("a", 2_590.485, 43, 41_618.156)]
    [InlineData("b", 1_253.767, 56, 9_334.407)]
    [InlineData("c", 71.585, 69, 467.304)]
    [InlineData("d", 768.604, 66, 4_553.991)]
    public void Four_places_have_their_outbreaks(string place, double onDay60, double peakDay, double infections)
    {
        var run = Solved.Of("", FourPlaces, table: Travel);
        var model = Scenarios.Resolve("", FourPlaces, Travel).Baseline.Model;

        Near.Equal(onDay60, run.At($"I[{place}]", 60), 2e-6, 0.0005);
        Assert.Equal(peakDay, run.Members($"peak_day[{place}]")[0]);
        Near.Equal(infections, run.Members($"total[{place}]")[0], 2e-6, 0.0005);
        Near.Equal(41_618.156 + 9_334.407 + 467.304 + 4_553.991, run.Members("together")[0], 2e-6);
        Near.Equal(85_000, run.Members("people")[0], 1e-12);
        Near.Equal(2.4754111, new Reproduction(new ModelDerivatives(model)).OfRun(model.Medians()).R0, 1e-7);
        Assert.Equal(8 + (3 * 6), model.Flows.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void A_random_model_gives_the_rows_of_its_twin_in_any_order_of_labels_and_rows(int seed)
    {
        var random = new Random(seed);
        string[] ages = [.. Enumerable.Range(0, random.Next(2, 6)).Select(age => $"g{age}")];
        var pairs = ages.SelectMany(_ => ages, (a, b) => (A: a, B: b, Rate: random.Next(1, 99) / 400.0));
        var links = pairs.Where(_ => random.Next(3) > 0).ToArray();
        string twin = "compartments:\n" + string.Concat(
            ages.Select(a => $"  S{a}: 1000\n  I{a}: {{ initial: 1, infected: true }}\n")
        )
            + "flows:\n" + string.Concat(ages.Select(FlowsOf));

        Solved shaped = Shaped(ages, links);
        Solved shuffled = Shaped([.. ages.Reverse()], [.. links.OrderBy(_ => random.Next())]);
        var byHand = Solved.Of("solver: { rtol: 1e-10 }", twin);

        Assert.All(ages, age => Assert.Equal(shaped.Series($"I[{age}]"), shuffled.Series($"I[{age}]")));
        Assert.All(ages, age =>
            Assert.All(
                byHand.Series($"I{age}").Zip(shaped.Series($"I[{age}]")), row => Near.Equal(row.First, row.Second, 1e-8, 1e-8)
            )
        );

        string FlowsOf(string age)
        {
            string force = string.Concat(links.Where(link => link.A == age).Select(link => $" + {link.Rate} * I{link.B}"));
            return $"  i{age}: {{ from: S{age}, to: I{age}, rate: S{age} * (0{force}) / 1000 }}\n"
                + $"  r{age}: {{ from: I{age}, rate: 0.1 * I{age} }}\n";
        }

        static Solved Shaped(string[] labels, (string A, string B, double Rate)[] rows)
        {
            string model = $$"""
                strata: { age: [{{string.Join(", ", labels)}}] }
                parameters: { "c[age, b in age]": "table(t.csv, rate, 0)" }
                compartments: { "S[age]": 1000, "I[age]": { initial: 1, infected: true } }
                flows:
                  i[age]: { from: S, to: I, rate: "S * sum(b in age, c[age, b] * I[b]) / 1000" }
                  r[age]: { from: I, rate: 0.1 * I }
                """;
            string table = "age,b,rate\n" + string.Join('\n', rows.Select(row => $"{row.A},{row.B},{row.Rate}"));
            return Solved.Of("solver: { rtol: 1e-10 }", model, table: table);
        }
    }

    [Theory]
    [InlineData("I[juvenile]", "I_1")]
    [InlineData("R[adult]", "R_2")]
    [InlineData("I_m", "I_m")]
    [InlineData("infections[adult]", "infections_adult")]
    public void The_age_structured_model_written_with_a_stratum_gives_the_built_in_ones_rows(string cell, string builtIn)
    {
        const string Tight = "solver: { rtol: 1e-10 }";
        double[] expected = Solved.Of($"model: age-structured\n{Tight}").Series(builtIn);

        var run = Solved.Of(Tight, File.ReadAllText(Repository.PathOf("examples/own-model/two-ages.yaml")));

        Assert.All(expected.Zip(run.Series(cell)), row => Near.Equal(row.First, row.Second, 0, 1e-8 * expected.Max()));
    }

    // With ageing at the rate 1, those who start youngest are in each later group by Poisson's law.
    [Fact]
    public void Next_leads_to_the_following_label_and_stops_at_the_last()
    {
        const string Model = """
            strata: { age: [0-4, 5-64, 65+] }
            compartments:
              X[age]: 0
              X[0-4]: 1
            flows:
              ageing[age]: { from: X, to: "X[next(age)]", rate: X }
            """;
        var run = Solved.Of("time: { days: 2 }", Model);

        Near.Equal(2 * Math.Exp(-2), run.At("X[5-64]", 2), 1e-6);
        Near.Equal(1 - (3 * Math.Exp(-2)), run.At("X[65+]", 2), 1e-6);
    }

    [Theory]
    [InlineData("parameters: { gamma: 'uniform(0.1, 0.3)' }", "gamma")]
    [InlineData("parameters: { 'gamma[age]': 'uniform(0.1, 0.3)' }", "gamma[adult] gamma[child] gamma[old]")]
    [InlineData("parameters: { gamma: 'uniform(0.1, 0.3)', 'gamma[old]': 'uniform(0, 1)' }", "gamma gamma[old]")]
    [InlineData("initial: { S: 'N * uniform(0.5, 1)' }", "initial.S")]
    [InlineData("interventions: { n: { multiply: { gamma: 'uniform(1, 2)' } } }", "n.multiply.gamma")]
    [InlineData("interventions: { 'n[old]': { multiply: { gamma: 'uniform(1, 2)' } } }", "n[old].multiply.gamma")]
    [InlineData("interventions: { v: { at: 'uniform(1, 2)', move: { from: S, to: R, fraction: 'uniform(0, 1)' } } }", "v.at v.move.fraction")]
    public void A_distribution_is_drawn_for_each_cell_of_the_indices_written(string scenario, string draws) =>
        Assert.Equal(
            draws.Split(' '), Scenarios.Resolve(scenario, ThreeAges, Contacts).Baseline.Model.Uncertain.Select(one => one.Label)
        );

    [Theory]
    [InlineData("v: { at: 0, move: { from: S, to: R, count: 100 } }", 100, 100)]
    [InlineData("v: { at: 0, move: { from: 'S[old]', to: R, fraction: 0.5 } }", 0, 5000)]
    [InlineData("'v[age]': { at: 0, move: { from: S, to: R, count: N / 10 } }", 2000, 1000)]
    [InlineData("'v[age]': { at: 0, move: { to: R, count: 1 } }, 'v[old]': { at: 0, move: { to: R, count: 7 } }", 1, 7)]
    public void A_move_acts_on_the_cells_that_it_picks(string interventions, double children, double old)
    {
        var run = Solved.Of($"interventions: {{ {interventions} }}", ThreeAges, table: Contacts);

        Assert.Equal((children, old), (run.At("R[child]", 0), run.At("R[old]", 0)));
    }

    [Theory]
    [InlineData("i: { multiply: { gamma: 2 } }", 0.4, 0.25)]
    [InlineData("i: { multiply: { gamma: 2, 'gamma[old]': 4 } }", 0.4, 0.5)]
    [InlineData("'i[age]': { when: N < 15000, for: 400, set: { gamma: 1 } }", 0.2, 1)]
    public void A_change_acts_on_the_cells_that_it_picks(string interventions, double ofChildren, double ofOld)
    {
        var run = Solved.Of($"outputs: [gamma]\ninterventions: {{ {interventions} }}", ThreeAges, table: Contacts);

        Assert.Equal((ofChildren, ofOld), (run.At("gamma[child]", 5), run.At("gamma[old]", 5)));
    }

    [Theory]
    [InlineData("measures: { m: peak(I) }", "s.yaml:1:21: I[age] has a cell for each age, and nothing here says which")]
    [InlineData("measures: { m: 'sum(a in age, peak(I))' }", "inside this sum 'I' could mean this cell or each one")]
    [InlineData("measures: { m: 'peak(I[old, old])' }", "I[age] takes 1 subscript, not 2")]
    [InlineData("measures: { m: 'peak(I[Old])' }", "'Old' is no label of age, and no index here; did you mean 'old'?")]
    [InlineData("measures: { m: 'sum(a in ages, N[a])' }", "there is no stratum 'ages'; did you mean 'age'?")]
    [InlineData("measures: { m: 'sum(old in age, N[old])' }", "'old' is both a label and an index")]
    [InlineData("measures: { m: 'peak(I[next(age)])' }", "next(…) can stand only in a flow's 'to'")]
    [InlineData("measures: { m: peak(I[old]) }", "s.yaml:1:22: YAML does not allow square brackets inside { } or [ ]")]
    [InlineData("outputs: [I[old]]", "YAML does not allow square brackets")]
    [InlineData("parameters: { 'contact[old, other]': 1, 'contact[age, old]': 2 }", "both pick contact[old,old] with as many labels")]
    [InlineData("parameters: { 'gama[old]': 1 }", "the model has no parameter 'gama'; did you mean 'gamma'?")]
    [InlineData("parameters: { gamma: 'normal(N / 1e5, 0.01)' }", "write the key as gamma[age] to draw for each")]
    [InlineData("parameters: { 'N[age]': 'table(t.csv, rate)' }", "t.csv:3:1: [child] already has a row, on line 2")]
    [InlineData("parameters: { 'N[age]': 'table(t.csv, people)' }", "t.csv has no column 'people'")]
    [InlineData("define: { 'k[age, age]': 1 }", "the index 'age' stands twice")]
    [InlineData("define: { 'k[old]': 1 }", "k[child] has no value; add a key k[age] for the rest")]
    [InlineData("define: { k: 1 }\ninterventions: { 'i[age]': { set: { k: 2 } } }", "warning: 'k' is not shaped by 'age'")]
    public void A_mistake_is_told_in_the_users_names(string scenario, string message) =>
        Assert.Contains(Scenarios.Problems(scenario, ThreeAges, Contacts), problem => problem.Contains(message));

    [Theory]
    [InlineData("\nold,old,3", "", "t.csv has no row for [old,old]")]
    [InlineData("old,old,3", "old,olde,3", "t.csv:10:1: 'olde' is no label of age")]
    [InlineData("old,old,3", "old,old,", "t.csv:10:1: this row has nothing under 'rate'")]
    [InlineData("old,old,3", "old,old,three", "t.csv:10:1: 'three' under 'rate' is not clearly one number")]
    [InlineData("old,old,3", "old,old,3,5", "t.csv:10:1: this row has 4 cells under 3 headings")]
    public void A_tables_mistake_is_one_error_with_its_line(string from, string to, string message) =>
        Assert.Contains(message, Assert.Single(Scenarios.Problems("", ThreeAges, Contacts.Replace(from, to))));

    [Theory]
    [InlineData("parameters: { 'travel[a, d]': 0.1 }", 7)]
    [InlineData("parameters: { 'travel[a, to]': 0.1 }", 6)]
    [InlineData("parameters: { travel: 'table(t.csv, rate, 0.001)' }", 12)]
    [InlineData("interventions: { 'ban[place]': { set: { 'travel[place, to]': 0, 'travel[from, place]': 0 } } }", 6)]
    public void Only_present_cells_make_flows(string scenario, int links) =>
        Assert.Equal(8 + (3 * links), Scenarios.Resolve(scenario, FourPlaces, Travel).Baseline.Model.Flows.Count);

    [Fact]
    public void Too_many_cells_are_refused_before_any_is_written()
    {
        string model = $"strata: {{ a: [{string.Join(", ", Enumerable.Range(1, 900))}] }}\ncompartments: {{ X: 1 }}\n"
            + "parameters: { 'k[a, b in a, c in a, d in a]': 1 }";

        Assert.Contains("over 1,000,000 cells of k", Assert.Single(Scenarios.Problems("", model)));
    }

    [Fact]
    public void Absent_cells_stay_absent_and_cannot_be_changed()
    {
        string[] problems = Scenarios.Problems("interventions: { i: { set: { 'travel[a, d]': 1 } } }", FourPlaces, Travel);

        Assert.Equal(26, Scenarios.Resolve("parameters: { travel: 0.1 }", FourPlaces, Travel).Baseline.Model.Flows.Count);
        Assert.Contains("travel[a,d] has no row in its table", Assert.Single(problems));
    }

    private const string TwoAges = """
        strata: { age: [child, adult] }
        parameters:
          g[age]: { value: 0.1, unit: people }
          g[child]: { value: 0.2, max: 0.5 }
        compartments:
          I[age]: { initial: 100 }
          I[adult]: { infected: true }
        flows:
          out[age]: { from: I, rate: g * I }
        """;

    [Fact]
    public void A_key_that_only_marks_a_cell_leaves_it_its_initial_value() =>
        Assert.Equal(100, Solved.Of("", TwoAges).At("I[adult]", 0));

    [Theory]
    [InlineData("g[child]: 0.9", "", "at most 0.5")]
    [InlineData("g[adult]: 50.000", "", "write 50000")]
    [InlineData("g[age]: table(t.csv, n)\n  g[child]: 0.2", "age,n\nchild,12\nadult,483.846", "write 483846")]
    public void A_scenarios_value_for_a_cell_is_checked(string value, string table, string finding) =>
        Assert.Contains(finding, Assert.Single(Scenarios.Problems($"parameters:\n  {value}", TwoAges, table)));

    [Fact]
    public void A_table_may_head_its_labels_as_the_stratums_own_did()
    {
        const string Scenario = """
            model: places
            strata: { place: "table(t.csv, Departamento)" }
            parameters:
              N[place]: table(t.csv, Población)
            """;
        const string Table = "Departamento,Población\nMeta,900\nCesar,1100";

        Assert.Equal(1100, Solved.Of(Scenario, table: Table).At("S[Cesar]", 0));
        Assert.Contains("no one is infected on day 0", Assert.Single(Scenarios.Problems(Scenario, table: Table)));
    }

    [Fact]
    public void An_intervention_on_one_cell_may_change_that_cells_links() =>
        Assert.Empty(Scenarios.Problems("model: places\ninterventions:\n  close[north]: { multiply: { 'travel[north, to]': 0 } }"));

    [Fact]
    public void A_value_that_was_replaced_in_every_cell_is_no_assumption()
    {
        var scenario = Scenarios.Resolve("model: places\nparameters:\n  I_0: 2\n  N[south]: 50");

        Assert.Equal(["N[place]", "N[south]", "I_0", "beta_h[place]"], scenario.Assumptions().Take(4).Select(one => one.Name));
    }

    [Fact]
    public void A_row_of_totals_in_a_table_of_labels_gets_a_warning()
    {
        const string Scenario = "model: places\nstrata: { place: 'table(t.csv, town)' }\nparameters: { I_0: 1 }";

        string[] problems = Scenarios.Problems(Scenario, table: "town,people\na,1\nb,2\nTOTAL,3");

        Assert.Contains("warning: 'TOTAL' counts as one more place", Assert.Single(problems));
    }
}
