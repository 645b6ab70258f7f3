using System.Text.Json.Nodes;
using ZikaCluster.Cli.Terminal;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Tests.Cli;

public sealed class AnalyzeTests(Server server) : IClassFixture<Server>, IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_JSON_has_the_papers_numbers_here_and_from_a_server()
    {
        string text = (await _folder.Zika("analyze", "isolation", "--preset", "endemic", "--json")).Output;

        JsonNode json = JsonNode.Parse(text)!;
        JsonNode endemic = json["equilibria"]![1]!;
        Assert.Equal(
            [2.355895, 4.578026, 0.235603, -0.00493, -0.426799, 1.188816],
            new[]
            {
                json["r0"],
                json["type_reproduction"]!["humans"],
                endemic["state"]!["S"],
                endemic["eigenvalues"]![0]![0],
                json["elasticities"]!["rho"],
                json["thresholds"]!["rho"],
            }.Select(number => Math.Round((double)number!, 6))
        );
        Assert.Equal(
            ("forward", true, true),
            ((string)json["bifurcation"]!, (bool)endemic["endemic"]!, (bool)endemic["stable"]!)
        );
        Assert.Equal(
            text,
            (await _folder.Zika("analyze", "isolation", "--preset", "endemic", "--json", "--server", server.GrpcUrl)).Output
        );
    }

    [Fact]
    public async Task What_is_undefined_is_null_with_a_warning()
    {
        JsonNode json = JsonNode.Parse(
            (await _folder.Zika("analyze", "immigration", "--preset", "case-2", "--json")).Output
        )!;

        Assert.All(
            [
                json["r0"],
                json["type_reproduction"]!["humans"],
                json["elasticities"]!["b"],
                json["thresholds"]!["b"],
                json["bifurcation"],
            ],
            Assert.Null
        );
        Assert.Contains("R0 is undefined", (string)json["warnings"]![0]!);

        Assert.Equal("infection-outlasts-transmission", (string)json["findings"]![0]!["code"]!);
    }

    [Fact]
    public async Task A_model_file_and_a_scenario_are_explained_in_words_and_on_a_page()
    {
        Outcome model = (await Child.RunZika(_folder, "analyze", Repository.PathOf("examples/own-model/backward.yaml"))).Expect(
            0
        );
        Outcome scenario = await _folder.Zika("analyze", Repository.PathOf("examples/standard-job.yaml"));

        Assert.Contains("R0 rises above 1 when beta is above 0.5", model.Output);
        Assert.Contains("The bifurcation is backward", model.Output);
        Assert.Equal(2, (await File.ReadAllTextAsync(_folder["results/backward/analysis.html"])).Split("<figure").Length - 1);
        Assert.Contains("at the medians", scenario.Errors);
    }

    [Theory]
    [InlineData("0.2")]
    [InlineData("0.001")]
    public async Task Neither_of_two_stable_equilibria_is_called_globally_stable(string incompatibility)
    {
        string model = File.ReadAllText(Repository.PathOf("tests/Reference/faults/26-two-stable.model.yaml"));
        string path = _folder.Write("m.yaml", model.Replace("blocked: 0.9", $"blocked: 0.1 + {incompatibility}"));

        string text = (await _folder.Zika("analyze", path)).Output;

        Assert.DoesNotContain("suggests", text);
        Assert.Matches(@"are\s+each\s+stable,\s+so\s+none\s+is\s+globally\s+stable", text);
    }

    [Fact]
    public async Task A_period_gives_each_arm_its_seasonal_R0_or_a_reason_here_and_from_a_server()
    {
        string path = _folder.Write(
            "s.yaml",
            """
            model: outbreak
            parameters: { beta_h: 0, beta_d: 0.4 * (1 + sin(2 * pi * t / 365)), gamma: 0.2, sigma_h: 1e7 }
            what_if:
              isolate: { parameters: { rho: 0.3 } }
              drift: { parameters: { rho: t / 1000 } }
            """
        );
        string[] command = ["analyze", path, "--period", "365"];

        string text = (await _folder.Zika([.. command, "--json"])).Output;

        JsonNode json = JsonNode.Parse(text)!;
        Near.Equal(2, (double)json["seasonal_r0"]!, 1e-6);
        Near.Equal(0.8, (double)json["seasonal_r0_by_arm"]!["isolate"]!, 1e-6);
        Assert.Null(json["seasonal_r0_by_arm"]!["drift"]);
        JsonNode finding = json["findings"]!.AsArray().Single(one => (string)one["code"] == "rate-does-not-repeat");
        Assert.Equal("drift", (string)finding["arms"]![0]);
        Assert.Equal(text, (await _folder.Zika([.. command, "--json", "--server", server.GrpcUrl])).Output);
        Assert.Contains("Seasonal R0 = 2: a few cases grow", (await _folder.Zika(command)).Output);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-365")]
    [InlineData("NaN")]
    [InlineData("1e9")]
    public async Task A_period_that_is_no_sensible_number_is_refused(string period)
    {
        Outcome refusal = (await Child.RunZika(_folder, "analyze", "outbreak", "--period", period)).Expect(2);

        Assert.Contains("a period is a number of days", refusal.Errors);
    }

    [Fact]
    public async Task Reproduce_judges_the_figures_and_redraws_every_chart()
    {
        Outcome outcome = await _folder.Zika("reproduce");

        Assert.Matches(@"R0 of Figures 3 and 4 +2.355895 +2.355895 +reproduced", outcome.Output);
        Assert.Matches(@"R0 of Figure 4 +2974.06 +10.3222 +not reproducible", outcome.Output);
        string page = await File.ReadAllTextAsync(_folder["results/papers/report.html"]);
        Assert.Equal(Directory.GetFiles(Repository.PathOf("examples/papers"), "*.yaml").Length, page.Split("<figure").Length - 1);

        // Charts that shared an id would be clipped to each other's frames.
        Assert.Distinct(page.Split(" id=\"").Skip(1).Select(rest => rest[..rest.IndexOf('"')]));
    }

    [Fact]
    public void Each_models_page_in_the_manual_is_current() =>
        Assert.All(BuiltInModels.Names, name =>
            Assert.Equal(
                ModelMarkdown.Of(BuiltInModels.Read(name)!),
                File.ReadAllText(Repository.PathOf($"docs/models/{name}.md"))
            )
        );

    public void Dispose() => _folder.Dispose();
}
