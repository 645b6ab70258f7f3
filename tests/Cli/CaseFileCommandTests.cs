using System.Text.Json.Nodes;
using ClosedXML.Excel;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using ZikaCluster.Api.V1;
using ZikaCluster.Tests.Grains;
using ZikaCluster.Tests.Models;

namespace ZikaCluster.Tests.Cli;

/// <summary>Agencies' files through the command and the API.</summary>
public sealed class CaseFileCommandTests(TwoSilos cluster) : IClassFixture<TwoSilos>, IDisposable
{
    private const string Scenario = """
        model: m.yaml
        parameters: { rate: uniform(0, 9) }
        time: { start: 2016-01-03, days: 90 }
        members: 20
        fit: { data: cases.csv, particles: 256, likelihood: poisson, one_case_per_row: true, sum_to: week, where: { town: Alfa } }
        """;

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Check_says_what_a_bare_case_file_gives_or_which_keys_it_needs()
    {
        string file = Path.Combine(AgencyFileTests.Folder, "long-table.csv");

        Outcome refused = (await Child.RunZika(_folder, "check", file)).Expect(2);
        Outcome read = await _folder.Zika("check", file, "--fit", "where: { location: Río Verde, data_field: zika_suspected }");

        Assert.Contains("add --fit 'where: { location: Río Verde, data_field: zika_suspected }'", refused.Errors);
        Assert.Contains("5 rows with 69 cases, from 2016-01-03 to 2016-02-06. The most is 27", read.Output);
        Assert.Matches("27 ┤ +•+\n", read.Output);
    }

    // In a process of its own, where no text has been decoded before.
    [Fact]
    public async Task Check_reads_a_workbook_with_keys_that_are_listed_or_given_apart()
    {
        string[] lines = ["town,date,a,b", "A,2016-01-03,4,1", "B,2016-01-03,5,1", "A,2016-01-10,2,1"];
        using var book = new XLWorkbook();
        book.AddWorksheet("Zika").Cell(1, 1).InsertData(lines.Select(line => line.Split(',')));
        book.SaveAs(_folder["cases.xlsx"]);
        string[] keys = ["--fit", "where: { town: A }, period: 7", "--fit", "columns: { count: a }"];

        Outcome read = await _folder.Zika(["check", "cases.xlsx", .. keys]);

        Assert.Contains("2 rows with 6 cases, from 2016-01-03 to 2016-01-16", read.Output);
    }

    [Fact]
    public async Task A_track_of_a_large_line_list_takes_next_weeks_export_a_drop_and_a_changed_scenario()
    {
        File.WriteAllText(_folder["m.yaml"], Fitted.Steady);
        File.WriteAllText(_folder["s.yaml"], Scenario);
        WriteLineList(days: 21);
        await OnServer("create", "alfa", "s.yaml");

        // It is past what a request can hold, so only the chosen rows can have been sent.
        WriteLineList(days: 28);
        Assert.True(new FileInfo(_folder["cases.csv"]).Length > 16e6);
        Assert.Equal((4, 56), await OnServer("update", "alfa", "cases.csv"));
        Assert.Equal((3, 42), await OnServer("drop", "alfa", "2016-01-12"));

        File.Delete(_folder["cases.csv"]);
        File.WriteAllText(_folder["s.yaml"], Scenario.Replace("uniform(0, 9)", "uniform(5, 9)"));
        Assert.Equal((3, 42), await OnServer("change", "alfa", "s.yaml"));
        Assert.All(Results.Table(_folder["out"], "members.csv"), member => Assert.InRange(member.Number("rate"), 5, 9));
        await OnServer("change", "alfa", "s.yaml");
        await OnServer("drop", "alfa", "2016-01-12");

        Track track = await cluster.Tracks.GetTrackAsync(
            new GetTrackRequest { Name = "alfa" }
        );
        Assert.Equal([(3, 0), (1, 0), (0, 1), (0, 0)], track.Versions.Select(version => (version.Added, version.Dropped)));
    }

    [Fact]
    public async Task The_API_reads_raw_files_by_a_typed_scenarios_keys()
    {
        var where = new Struct { Fields = { ["จังหวัด"] = Value.ForList(Value.ForString("ใต้")) } };
        var scenario = new Scenario
        {
            Model = "m.yaml",
            Time = new Time { Start = "2016-01-03" },
            Parameters = { ["rate"] = new Quantity { Expression = "uniform(0, 9) * series(rain, rain)" } },
            Tables = { new InputTable { Name = "rain", File = "hourly.csv", Repeats = "mean" } },
            Fit = new Fit { Data = "buddhist.csv", Encoding = "windows-874", Where = where, DateColumn = "วันที่", Particles = 256 },
        };
        var source = new ScenarioSource { Scenario = scenario, Files = { ["m.yaml"] = Fitted.Steady } };
        foreach (string name in new[] { "buddhist.csv", "hourly.csv" })
        {
            source.RawFiles[name] = ByteString.CopyFrom(File.ReadAllBytes(Path.Combine(AgencyFileTests.Folder, name)));
        }

        var tracks = cluster.Tracks;
        TrackChange first = await tracks.CreateTrackAsync(new CreateTrackRequest { Name = "south", Source = source });
        var counts = new Document { Name = "next.csv", Raw = source.RawFiles["buddhist.csv"] };
        TrackChange second = await tracks.UpdateTrackAsync(
            new UpdateTrackRequest { Name = "south", Counts = counts, FitKeys = "where: { จังหวัด: เหนือ }" }
        );

        Assert.Equal((52, 69, 5), (first.Version.Total, second.Version.Total, second.Version.Revised));
    }

    public void Dispose() => _folder.Dispose();

    // Alfa has two cases a day.
    private void WriteLineList(int days)
    {
        using var list = new StreamWriter(_folder["cases.csv"]);
        list.WriteLine("id,onset,town,remarks");
        for (int id = 0; id < days * 5_000; id++)
        {
            DateOnly onset = new DateOnly(2016, 1, 3).AddDays(id / 5_000);
            list.WriteLine($"{id},{onset:O},{(id % 2_500 == 0 ? "Alfa" : "Beta")},{new string('x', 100)}");
        }
    }

    private async Task<(int Rows, int Total)> OnServer(params string[] arguments)
    {
        await _folder.Zika(["track", .. arguments, "--server", cluster.Url, "--out", "out"]);
        JsonNode fit = Results.Record(_folder["out"])["fit"];
        return ((int)fit["rows"], (int)fit["total"]);
    }
}
