using System.Text.Json.Nodes;
using ZikaCluster.Api.V1;
using ZikaCluster.Tests.Grains;

namespace ZikaCluster.Tests.Cli;

public sealed class ForecastTests(TwoSilos cluster) : IClassFixture<TwoSilos>, IDisposable
{
    private static readonly DateOnly Sunday = new(2026, 1, 4);
    private static readonly int[] Rising = [3, 2, 5, 9, 8, 15, 22, 27, 41, 58, 70, 104, 131, 180];
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_case_file_alone_gives_a_forecast_and_a_scenario_that_gives_the_same_bytes_anywhere()
    {
        _folder.Write("cases.csv", Weekly(Rising));

        Outcome first = await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--threads", "1");
        await _folder.Zika("run", "results/cases/scenario.yaml", "--out", "two", "--threads", "2", "--no-cache");
        await _folder.Zika("run", "results/cases/scenario.yaml", "--out", "silos", "--server", cluster.Url);

        Assert.Contains("cases from 2026-04-12 to 2026-04-18 (95 %:", first.Output);
        Assert.Matches("Transmission is (very )?probably growing", first.Output);
        Assert.Contains("beat assuming no change", first.Output);
        Assert.DoesNotContain("warning", first.Errors);
        Assert.All(["two", "silos"], other => Results.AssertSameBytes(_folder["results/cases"], _folder[other]));
        Assert.Equal(2, Results.Record(_folder["silos"])["fit"]["silos"].AsObject().Count);
        var rows = Results.Table(_folder["two"], "forecast.csv").ToLookup(row => row["output_type"]);
        Assert.Equal((4 * 23, 4 * 200), (rows["quantile"].Count(), rows["sample"].Count()));
        Assert.InRange(Quantile("two", horizon: 1, "0.5"), 180, 260);
    }

    [Fact]
    public async Task The_scenario_takes_the_arm_in_its_comment_and_an_edited_one_is_not_overwritten()
    {
        _folder.Write("cases.csv", Weekly(Rising));
        await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--out", "out");
        string edited = File.ReadAllText(_folder["out/scenario.yaml"]).Replace("# what_if", "what_if").Replace("#   ", "  ");
        _folder.Write("out/scenario.yaml", edited);

        Outcome arms = await _folder.Zika("run", "out/scenario.yaml", "--out", "arms");
        await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--out", "out");
        await _folder.Zika("forecast", "cases.csv", "--population", "500000", "--out", "out");

        Assert.Matches(@"spraying: \d+ % fewer cases to come", arms.Output);
        Assert.Equal(1, Results.Table(_folder["arms"], "effects.csv")[0].Number("p_lower"));
        Assert.Equal(edited, File.ReadAllText(_folder["out/scenario.1.yaml"]));
        Assert.Equal(2, Directory.GetFiles(_folder["out"], "*.yaml").Length);
    }

    [Theory]
    [InlineData("daily", 28, "2026-03-15", "2026-04-11")]
    [InlineData("monthly", 4, "2027-03-31", "2027-06-30")]
    [InlineData("gaps", 4, "2026-04-18", "2026-05-09")]
    [InlineData("zeros", 4, "2026-10-17", "2026-11-07")]
    public async Task Other_kinds_of_counts_are_forecast_near_their_last_level(
        string kind, int horizons, string first, string last
    )
    {
        string[] weeks = Weekly(Rising).Split('\n');
        (string text, double level) = kind switch
        {
            "daily" =>
                (
                    "date,cases\n" + string.Concat(
                        Enumerable.Range(0, 70).Select(day => $"{Sunday.AddDays(day):O},{20 + (day % 5)}\n")
                    ),
                    22
                ),
            "monthly" =>
                (
                    "date,cases\n" + string.Concat(
                        Rising.Select((_, month) => $"{new DateOnly(2026, 1, 1).AddMonths(month):O},{200 + month}\n")
                    ),
                    213
                ),
            "gaps" => (string.Join('\n', weeks.Where((_, line) => line is not (5 or 6 or 12))), 220),
            _ => (Weekly([4, 9, 3, .. new int[37]]), 0),
        };
        _folder.Write("cases.csv", text);

        await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--out", "out", "--server", cluster.Url);

        string[] ends = [.. Results.Table(_folder["out"], "forecast.csv").Select(row => row["target_end_date"]).Distinct()];
        Assert.Equal((horizons, first, last), (ends.Length, ends[0], ends[^1]));
        Near.Equal(level, Quantile("out", horizon: 1, "0.5"), 0.25);
        Assert.True(Quantile("out", horizons, "0.99") > level);
    }

    [Fact]
    public async Task A_sudden_wave_after_a_long_lull_is_followed()
    {
        _folder.Write("cases.csv", Weekly([1, .. new int[30], 40, 180, 520, 1_100]));

        Outcome outcome = await _folder.Zika("forecast", "cases.csv", "--population", "100000", "--out", "out", "--server", cluster.Url);

        Assert.DoesNotContain("falling", outcome.Output);
        Assert.InRange(Quantile("out", 1, "0.5"), 900, 2_500);
    }

    [Fact]
    public async Task Two_counts_give_a_warning_and_wide_limits()
    {
        _folder.Write("cases.csv", Weekly([12, 14]));

        Outcome outcome = await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--out", "out");

        Assert.Contains("too little data", outcome.Errors);
        Assert.Contains("skill here is not known", string.Join(' ', outcome.Output.Split('\n', StringSplitOptions.TrimEntries)));
        Assert.True(Quantile("out", 4, "0.975") > 10 * (1 + Quantile("out", 4, "0.025")));
    }

    [Fact]
    public async Task A_half_reported_week_is_warned_of_and_each_mend_works()
    {
        _folder.Write("cases.csv", Weekly([410, 430, 445, 470, 500, 520, 555, 570, 300]));
        string[] command = ["forecast", "cases.csv", "--population", "4000000", "--server", cluster.Url];

        Outcome plain = await _folder.Zika([.. command, "--out", "plain"]);
        Outcome shared = await _folder.Zika([.. command, "--out", "share", "--fit", "reported: [0.5]"]);
        Outcome cut = await _folder.Zika([.. command, "--out", "cut", "--incomplete", "1"]);

        _folder.Write("cases.csv", Weekly([410, 430, 445, 470, 500, 520, 555, 570, 600]));
        await _folder.Zika([.. command, "--out", "whole"]);

        Assert.Contains("Late reports look like that", plain.Errors);
        Assert.DoesNotContain("warning", shared.Errors + cut.Errors);
        Near.Equal(Quantile("whole", 1, "0.5"), Quantile("share", 1, "0.5"), 0.05);
        Assert.True(Quantile("cut", 2, "0.5") > 1.2 * Quantile("plain", 1, "0.5"));
    }

    [Fact]
    public async Task A_track_learns_how_late_reports_come_and_goes_on_from_its_stored_particles()
    {
        int[] Seen(int weeks) => [.. Rising[..(weeks - 1)], Rising[weeks - 1] / 2];
        _folder.Write("cases.csv", Weekly(Seen(10)));
        await _folder.Zika("forecast", "cases.csv", "--population", "400000", "--out", "out");
        _folder.Write(
            "out/scenario.yaml",
            File.ReadAllText(_folder["out/scenario.yaml"]).Replace("# what_if", "what_if").Replace("#   ", "  ")
        );
        await _folder.Zika("track", "create", "town", "out/scenario.yaml");
        List<string> said = [];
        foreach (int weeks in (int[])[11, 12, 13])
        {
            _folder.Write("cases.csv", Weekly(Seen(weeks)));
            said.Add((await _folder.Zika("track", "update", "town", "cases.csv", "--out", "track")).Errors);
        }

        await _folder.Zika(
            "forecast", "cases.csv", "--population", "400000", "--out", "afresh", "--fit", "reported: [0.5]", "--no-cache"
        );

        Assert.Equal([false, false, true], said.Select(errors => errors.Contains("'reported: [0.5]': the share")));
        Assert.Equal(File.ReadAllText(_folder["afresh/forecast.csv"]), File.ReadAllText(_folder["track/forecast.csv"]));
        Assert.InRange(StepsRun("track"), 1, 0.5 * StepsRun("afresh"));

        double StepsRun(string run) => Results.Record(_folder[run])["fit"]["silos"].AsObject().Sum(silo => (double)silo.Value);
    }

    [Fact]
    public async Task A_backtest_scores_the_very_forecasts_that_would_have_been_made()
    {
        _folder.Write("cases.csv", Weekly(Rising));
        string[] command = ["forecast", "cases.csv", "--population", "400000"];

        await _folder.Zika([.. command, "--backtest", "--server", cluster.Url]);
        await _folder.Zika([.. command, "--until", "2026-03-15", "--out", "then"]);

        var scored = Results.Table(_folder["results/cases-backtest"], "scores.csv").Where(
            row => row["reference_date"] == "2026-03-14"
        );
        Assert.Equal(
            [.. Enumerable.Range(1, 4).Select(ahead => Quantile("then", ahead, "0.5"))],
            scored.Select(row => row.Number("median"))
        );
    }

    [Theory]
    [InlineData("--population|100", "675 cases, but the population is 100")]
    [InlineData("--population|400.000", "no separators")]
    [InlineData("--population|-5", "the population must be from 10")]
    [InlineData("--population|400000|--horizons|0", "horizons")]
    [InlineData("--population|400000|--until|2025-01-01", "no row is left to fit")]
    [InlineData("--population|400000|--fit|drfit: [gamma]", "did you mean 'drift'")]
    [InlineData("--population|400000|--fit|data: other.csv", "leave 'data' out")]
    [InlineData("--horizons|2", "--population")]
    public async Task Bad_input_is_refused_before_anything_is_written(string flags, string expected)
    {
        _folder.Write("cases.csv", Weekly(Rising));

        Outcome outcome = (await Child.RunZika(_folder, ["forecast", "cases.csv", .. flags.Split('|')])).Expect(2);

        Assert.Contains(expected, outcome.Errors);
        Assert.False(Directory.Exists(_folder["results"]));
    }

    [Fact]
    public async Task The_API_gives_the_commands_forecast_and_takes_a_typed_drift()
    {
        string table = "town,date,cases\n" + string.Concat(
            Rising.Select((count, week) => $"a #1,{Sunday.AddDays(7 * week):O},{count}\nb,{Sunday.AddDays(7 * week):O},1\n")
        );
        const string Keys = "where: { town: 'a #1' }";
        _folder.Write("x: y.csv", table);
        await _folder.Zika("forecast", "x: y.csv", "--population", "400000", "--fit", Keys, "--out", "out");
        await _folder.Zika("check", "out/scenario.yaml");

        var request = new ForecastRequest { Counts = new Document { Text = table }, Population = 400_000, FitKeys = Keys };
        FitResults fit = await FitOf((await cluster.Jobs.ForecastAsync(request)).Job);
        var typed = new Scenario
        {
            Model = "outbreak",
            Time = new Time { Start = "2026-01-04" },
            Fit = new Fit { Data = "c.csv", Drift = { new Drift { Name = "beta_h", Reverts = "0" } }, Reported = { 0.9 } },
        };
        var source = new ScenarioSource { Scenario = typed, Files = { ["c.csv"] = Weekly(Rising) } };
        FitResults ofTyped = await FitOf(await cluster.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = source }));

        JsonNode record = Results.Record(_folder["out"])["fit"];
        Assert.Equal(Quantile("out", 1, "0.5"), fit.Forecast[0].Predicted.Quantiles[11]);
        Assert.Equal(((double)record["chance_of_growth"], 675.0), (fit.ChanceOfGrowth, (double)record["total"]));
        Assert.Equal(("beta_h", 0.9), (ofTyped.Drifting.Single(), ofTyped.Reported.Single()));

        async Task<FitResults> FitOf(Job job) =>
            (await cluster.Jobs.Results(await cluster.Jobs.Await(job))).Single(part => part.Fit is not null).Fit;
    }

    public void Dispose() => _folder.Dispose();

    private static string Weekly(int[] counts) =>
        "date,cases\n" + string.Concat(counts.Select((count, week) => $"{Sunday.AddDays(7 * week):O},{count}\n"));

    private double Quantile(string run, int horizon, string level) =>
        Results.Table(_folder[run], "forecast.csv")
            .Single(row => row["output_type"] == "quantile" && row["horizon"] == $"{horizon}" && row["output_type_id"] == level)
            .Number("value");
}
