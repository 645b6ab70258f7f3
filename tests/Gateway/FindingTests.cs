using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Google.Rpc;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway;
using Severity = ZikaCluster.Api.V1.Problem.Types.Severity;

namespace ZikaCluster.Tests.Gateway;

/// <summary>A program can tell every kind of trouble by its code, through gRPC, JSON and run.json.</summary>
public sealed class FindingTests(Server server) : IClassFixture<Server>, IDisposable
{
    // A tank of 1 is drained at a steady rate, so it runs dry within the day wherever the rate is above 1. Its unit is a mistake.
    private const string Tank = """
        parameters: { rate: { value: 0.5, min: 0, unit: per year } }
        compartments: { X: { initial: 1 } }
        flows: { drain: { from: X, rate: rate } }
        """;

    private const string CountedTank = Tank + "\noutputs: { cases: incidence(drain) }";

    private const string Troubled = """
        model: tank.yaml
        parameters: { rate: "uniform(0, 2)" }
        time: { days: 1 }
        members: 10
        sampling: latin-hypercube
        what_if: { never: { interventions: { shut: { when: X > 5, multiply: { rate: 0 } } } } }
        """;

    private const string Unfittable = """
        model: tank.yaml
        parameters: { rate: "uniform(5, 6)" }
        time: { start: 2026-01-04, days: 28 }
        outputs: [X]
        fit: { data: cases.csv, observes: cases, particles: 256 }
        """;

    private const string Counts = "date,cases\n2026-01-04,1\n2026-01-11,2\n2026-01-18,3\n";

    private readonly HttpClient _http = new() { BaseAddress = new Uri($"{server.HttpUrl}/v1/") };

    [Fact]
    public async Task An_overview_has_a_finding_for_each_warning_and_a_code_for_each_failure()
    {
        Job job = await Run(Troubled);
        Overview overview = (await server.Jobs.Results(job))[0].Overview;
        var validation = new ValidateScenarioRequest { Source = SourceOf(Troubled) };
        Problem unit = Assert.Single((await server.Jobs.ValidateScenarioAsync(validation)).Problems);

        Assert.NotEmpty(unit.Code);
        Assert.Null(job.Failure);
        Assert.Equal(2, overview.Findings.Count);
        (Finding ofFile, Finding ofRun) = (overview.Findings[0], overview.Findings[1]);
        Assert.Equal((unit.Code, unit.Severity, unit.Message), (ofFile.Code, ofFile.Severity, ofFile.Text));
        Assert.Equal($"tank.yaml:1:{unit.Column}", ofFile.Place);
        Assert.Equal(("intervention-never-acts", Severity.Warning, ""), (ofRun.Code, ofRun.Severity, ofRun.Place));
        Assert.Equal(["never"], ofRun.Arms);
        Assert.Equal([$"{ofFile.Place}: warning: {ofFile.Text}", $"warning: in never: {ofRun.Text}"], overview.Warnings);
        Assert.Equal(Enumerable.Repeat("negative-compartment", 10), overview.Failures.Select(failure => failure.Code));
    }

    [Fact]
    public async Task JSON_and_the_record_of_a_run_have_the_same_codes()
    {
        Job job = await Run(Troubled);
        string lines = await _http.GetStringAsync($"jobs/{job.Id}/results");
        JsonNode overview = JsonNode.Parse(lines.Split('\n')[0])!["overview"]!;
        JsonNode record = (await _http.GetFromJsonAsync<JsonNode>($"jobs/{job.Id}/files/run.json"))!;

        foreach ((JsonNode document, string severity) in new[] { (overview, "SEVERITY_WARNING"), (record, "warning") })
        {
            JsonNode finding = document["findings"]![1]!;
            Assert.Equal("intervention-never-acts", (string)finding["code"]!);
            Assert.Equal(severity, (string)finding["severity"]!);
            Assert.Equal("never", (string)finding["arms"]![0]!);
            Assert.Contains("its 'when' never holds", (string)finding["text"]!);
            Assert.StartsWith("tank.yaml:1:", (string)document["findings"]![0]!["place"]!);
            Assert.Equal("negative-compartment", (string)document["failures"]![0]!["code"]!);
        }
    }

    [Fact]
    public async Task A_comparison_has_the_findings_of_its_new_job()
    {
        Job job = await Run(Troubled);
        var arm = new Arm { Name = "slow", Parameters = { ["rate"] = new Quantity { Number = 0.1 } } };

        CompareJobResponse response = await server.Jobs.CompareJobAsync(new CompareJobRequest { Id = job.Id, Arms = { arm } });

        Assert.Equal(response.Warnings.Count, response.Findings.Count);
        Assert.Contains(response.Findings, finding => finding.Code == "intervention-never-acts");
    }

    [Fact]
    public async Task A_failed_job_keeps_the_code_of_its_error()
    {
        Job job = await Run(Unfittable, CountedTank);
        ListJobsResponse stored = await server.Jobs.ListJobsAsync(new ListJobsRequest());

        Assert.Equal(
            ("no-prior-draw-runs", Severity.Error, job.Error), (job.Failure.Code, job.Failure.Severity, job.Failure.Text)
        );
        Assert.Equal(job.Failure, stored.Jobs.Single(other => other.Id == job.Id).Failure);
    }

    [Fact]
    public async Task A_backtest_whose_last_fit_fails_scores_the_others_and_says_so()
    {
        // The tank runs dry between days 16 and 20, so no draw reaches the end of the third week.
        ScenarioSource source = SourceOf(Unfittable.Replace("uniform(5, 6)", "uniform(0.05, 0.06)"), CountedTank);
        source.Files["cases.csv"] += "2026-01-25,1\n";
        var request = new BacktestRequest { Source = source, FirstDate = "2026-01-17" };

        using AsyncServerStreamingCall<BacktestProgress> call =
            new TrackService.TrackServiceClient(server.Channel).Backtest(request);
        Scores scores = (await call.ResponseStream.ReadAllAsync().LastAsync()).Scores;

        Assert.Equal(["2026-01-17"], scores.Rows.Select(row => row.ReferenceDate).Distinct());
        Assert.Contains("2026-01-24", scores.Findings.Single(finding => finding.Code == "fits-not-scored").Text);
    }

    [Fact]
    public async Task A_refused_call_has_its_code_among_its_details()
    {
        RpcException error = await Assert.ThrowsAsync<RpcException>(async () =>
            await server.Jobs.ListJobsAsync(new ListJobsRequest { PageSize = -1 })
        );
        using HttpResponseMessage response = await _http.GetAsync("tracks/none");
        JsonNode body = (await response.Content.ReadFromJsonAsync<JsonNode>())!;

        Google.Rpc.Status status = error.GetRpcStatus()!;
        Assert.Equal("negative-page-size", status.GetDetail<ErrorInfo>().Reason);
        Assert.Equal("negative-page-size", status.GetDetail<BadRequest>().FieldViolations[0].Reason);
        Assert.Equal("no-such-track", (string)body["error"]!["details"]![0]!["reason"]!);
    }

    [Theory]
    [InlineData("s.yaml:3:1: warning: a note: is odd", Severity.Warning, "s.yaml:3:1", "a note: is odd")]
    [InlineData("parameters.rho: note: see: warning: this", Severity.Note, "parameters.rho", "see: warning: this")]
    public void A_line_that_the_first_release_stored_keeps_its_text_and_has_no_code(
        string line,
        Severity severity,
        string place,
        string text
    )
    {
        Finding finding = FindingMessages.OfStoredLine(line);

        Assert.Equal(new Finding { Severity = severity, Place = place, Text = text }, finding);
        Assert.Equal(line, FindingMessages.LineOf(finding));
    }

    public void Dispose() => _http.Dispose();

    private static ScenarioSource SourceOf(string scenario, string model = Tank)
    {
        ScenarioSource source = JobCalls.Source(scenario);
        source.Files["tank.yaml"] = model;
        source.Files["cases.csv"] = Counts;
        return source;
    }

    private async Task<Job> Run(string scenario, string model = Tank) =>
        await server.Jobs.Await(await server.Jobs.SubmitJobAsync(new SubmitJobRequest { Source = SourceOf(scenario, model) }));
}
