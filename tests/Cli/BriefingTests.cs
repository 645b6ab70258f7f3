using System.Net;

namespace ZikaCluster.Tests.Cli;

/// <summary>X = 100·exp(−0.1t), and the arm stops its decay on day 10 of 20, when 36.79 are left and not 13.53.</summary>
public class BriefingTests
{
    private const string Stopping = """
        time: { days: 20 }
        outputs: [new]
        what_if: { stop: { interventions: { i: { from: 10, until: 20, set: { k: 0 } } } } }
        """;

    [Theory]
    [InlineData("loss: 0 - final(Y)", "stop: 23.3 higher loss", "<td>+23.25</td>")]
    [InlineData("total_cost: final(Y)", "stop: 27 % lower total_cost", "-23.25 (-26.9 %)")]
    [InlineData("late: 'total(new, 10, 20) + 0.001'", "stop: 99.9 % lower late", "(-99.9 %)")]
    public async Task An_effect_is_a_percentage_only_where_that_has_its_sense(string measure, string sentence, string cell)
    {
        string report = await ReportOf($"{Stopping}\nmeasures: {{ {measure} }}", Scenarios.Decay);

        Assert.Contains(sentence, report);
        Assert.Contains(cell, report);
    }

    // X = 100·t·exp(−t/60), at most on day 60.
    [Theory]
    [InlineData("days: 90, step: 30", "peaks around day 60")]
    [InlineData("days: 50, step: 25", "When the run ends (day 50)")]
    public async Task A_peak_is_at_the_end_only_if_the_run_ends_there(string time, string sentence)
    {
        string scenario = $"parameters: {{ f: 100 * (1 - t / 60) * exp(0 - t / 60) }}\ntime: {{ {time} }}";

        Assert.Contains(sentence, await ReportOf(scenario, Scenarios.Integral));
    }

    [Fact]
    public async Task A_sweep_may_start_from_nothing_but_an_arm_that_changes_nothing_is_told_so()
    {
        const string Idle = "define: { size: 1 }\ninterventions: { i: { multiply: { k: size } } }";

        string swept = await ReportOf(Idle.Replace("size: 1", "size: 2") + "\nsweep: { size: [1, 3] }", Scenarios.Decay);

        Assert.DoesNotContain("changes nothing", swept);
        Assert.Contains("changes nothing", await ReportOf(Idle, Scenarios.Decay));
    }

    [Fact]
    public async Task A_users_name_is_not_translated_as_one_of_our_words()
    {
        string report = await ReportOf($"{Stopping}\nmeasures: {{ total_recovered: final(Y) }}", Scenarios.Decay, "es");

        Assert.Contains("27 % menos recovered", report);
    }

    // At half the rate, the first day's 100·(1 − exp(−k)) falls from 9.516 to 4.877, and the total from 99.75 to 95.02.
    [Fact]
    public async Task An_arm_that_flattens_the_peak_but_prevents_little_is_said_to()
    {
        const string Slowed = """
            time: { days: 60 }
            outputs: [new]
            measures: { lost: total(new), most: peak(new) }
            what_if: { slow: { parameters: { k: 0.05 } } }
            """;

        Assert.Contains("slow: 4.7 % lower lost; 49 % lower peak", await ReportOf(Slowed, Scenarios.Decay));
    }

    private static async Task<string> ReportOf(string scenario, string model, string language = "en")
    {
        using var folder = new TempFolder();
        folder.Write("m.yaml", model);
        folder.Write("s.yaml", $"model: m.yaml\n{scenario}");
        await folder.Zika("run", "s.yaml", "--out", "out", "--language", language);
        return WebUtility.HtmlDecode(File.ReadAllText(folder["out/report.html"]));
    }
}
