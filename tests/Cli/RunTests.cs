namespace ZikaCluster.Tests.Cli;

public sealed class RunTests : IDisposable
{
    private const string Stats =
        "mean,sd,q0.01,q0.025,q0.05,q0.1,q0.15,q0.2,q0.25,q0.3,q0.35,q0.4,q0.45,q0.5,"
        + "q0.55,q0.6,q0.65,q0.7,q0.75,q0.8,q0.85,q0.9,q0.95,q0.975,q0.99";

    private readonly TempFolder _folder = new();

    public RunTests() => _folder.Write("m.yaml", Scenarios.Decay);

    [Fact]
    public async Task An_ensemble_writes_every_file_in_the_authors_order_in_any_locale()
    {
        string file = _folder.Write(
            "s.yaml",
            """
            name: decay
            model: m.yaml
            parameters: { k: uniform(0.1, 0.3) }
            initial: { X: uniform(50, 150) }
            time: { start: 2026-01-04, days: 10, step: 7 }
            outputs: [new, X]
            measures: { z: final(X), a: total(new) }
            """
        );

        using var child = new Child(Child.ZikaPath, ["run", file, "--data", "data"], _folder.Path, ("LC_ALL", "de_DE.UTF-8"));
        Outcome outcome = (await child.Finish()).Expect(0);

        string results = _folder["results/decay"];
        Assert.Equal(
            [
                $"arm,day,date,output,{Stats}",
                $"arm,measure,{Stats}",
                "arm,member,k,initial.X,z,a",
                $"parameter,{Stats}",
                "arm,member,day,date,new,X",
            ],
            Results.Tables(results).Select(name => File.ReadLines(Path.Combine(results, name)).First())
        );
        var members = Results.Table(results, "members.csv");
        Assert.Equal(1000, members.Count);
        Assert.All(members, row => Near.Equal(row.Number("initial.X") * Math.Exp(-10 * row.Number("k")), row.Number("z"), 1e-5));
        var series = Results.Table(results, "series.csv");
        Assert.Equal(
            (60, "19", "2026-01-14", members[19]["z"]),
            (series.Count, series[^1]["member"], series[^1]["date"], series[^1]["X"])
        );
        var lastBand = Results.Table(results, "bands.csv")[^1];
        Assert.Equal("X", lastBand["output"]);
        Near.Equal(members.Average(row => row.Number("z")), lastBand.Number("mean"), 1e-12);
        Assert.Equal(lastBand["q0.5"], Results.Table(results, "measures.csv")[0]["q0.5"]);
        Assert.Contains("1,000 members", outcome.Output);
        Assert.Equal("", outcome.Errors);
    }

    [Fact]
    public async Task One_member_has_no_bands_and_leaves_none_from_an_earlier_run()
    {
        await _folder.Zika("run", _folder.Write("s.yaml", "model: m.yaml\nparameters: { k: uniform(0, 1) }"), "--out", "out");
        await _folder.Zika("run", _folder.Write("s.yaml", "model: m.yaml\nmeasures: { x: peak(X) }"), "--out", "out");

        Assert.Equal(
            ["measures.csv", "members.csv", "report.html", "run.json", "series.csv"],
            Directory.GetFiles(_folder["out"]).Select(Path.GetFileName).Order()
        );
        var measure = Assert.Single(Results.Table(_folder["out"], "measures.csv"));
        Assert.Equal(("100", "", "100"), (measure["mean"], measure["sd"], measure["q0.99"]));
    }

    [Fact]
    public async Task A_failed_member_gives_exit_code_1_and_the_files_are_still_written()
    {
        string file = _folder.Write(
            "s.yaml",
            "model: m.yaml\nparameters: { k: 1 * uniform(-1, 1) }\nsampling: latin-hypercube\nmeasures: { x: final(X) }"
        );

        Outcome outcome = (await Child.RunZika(_folder, "run", file, "--members", "10", "--out", "out")).Expect(1);

        var record = Results.Record(_folder["out"]);
        Assert.Contains("5 of 10 members failed", outcome.Errors);
        Assert.Equal((10, 5, 5), ((int)record["members"]!, (int)record["failed"]!, record["failures"]!.AsArray().Count));
        Assert.True((double)record["failures"]![0]!["draws"]!["k"]! < 0);
        Assert.Equal(5, Results.Table(_folder["out"], "members.csv").Count(row => row["x"] == ""));
    }

    [Fact]
    public async Task A_users_text_stays_text()
    {
        string file = _folder.Write(
            "s.yaml",
            "name: ../../<script>x</script>\nmodel: m.yaml\nmeasures: { '=1+1': final(X), '<b>,\"': final(Y) }"
        );

        await _folder.Zika("run", file);

        string results = Assert.Single(Directory.GetDirectories(_folder["results"]));
        Assert.Equal(["'=1+1", "<b>,\""], Results.Table(results, "measures.csv").Select(row => row["measure"]));
        Assert.DoesNotMatch("<script|<b>", await File.ReadAllTextAsync(Path.Combine(results, "report.html")));
    }

    [Fact]
    public async Task Two_commands_at_once_on_one_new_data_folder_both_succeed()
    {
        string file = Repository.PathOf("examples/standard-job.yaml");

        Outcome[] outcomes = await Task.WhenAll(
            Child.RunZika(_folder, "run", file, "--members", "150000", "--out", "a"),
            Child.RunZika(_folder, "run", file, "--members", "150000", "--out", "b")
        );

        Assert.All(outcomes, outcome => outcome.Expect(0));
        Results.AssertSameBytes(_folder["a"], _folder["b"]);
    }

    [Fact]
    public async Task A_detached_job_is_listed_fetched_and_deleted()
    {
        string id = (await _folder.Zika("run", _folder.Write("s.yaml", "model: m.yaml"), "--detach")).Output.Trim();

        Assert.Contains("succeeded", (await _folder.Zika("jobs", "watch", id)).Output);
        Assert.Contains(id, (await _folder.Zika("jobs", "list")).Output);
        await _folder.Zika("jobs", "fetch", id, "--out", "out");
        Near.Equal(100 / Math.E, Results.Table(_folder["out"], "series.csv")[10].Number("X"), 1e-5);
        await _folder.Zika("jobs", "delete", id);
        Assert.Contains("there is no job", (await Child.RunZika(_folder, "jobs", "cancel", id)).Expect(2).Errors);
    }

    public void Dispose() => _folder.Dispose();
}
