namespace ZikaCluster.Tests.Cli;

public class CellReportTests
{
    // X is size × e^(−t), so the cells rank by size and all peak on day 0.
    private const string Model = """
        strata: { place: "table(places.csv, place)" }
        compartments: { "X[place]": "table(places.csv, size)" }
        flows: { "decay[place]": { from: X, rate: X } }
        measures: { "most[place]": peak(X) }
        """;

    [Fact]
    public async Task Many_cells_are_ranked_and_mapped_and_their_labels_stay_text()
    {
        using var folder = new TempFolder();
        folder.Write("m.yaml", Model);
        string towns = string.Concat(Enumerable.Range(1, 50).Select(size => $"town {size},{size}\n"));
        folder.Write("places.csv", $"place,size\n{towns}<script>,99");
        folder.Write("s.yaml", "model: m.yaml\ntime: { days: 14 }");

        Outcome outcome = await folder.Zika("run", "s.yaml", "--out", "out");

        string report = File.ReadAllText(folder["out/report.html"]);
        string plain = report.Replace(" class=\"unbroken\"", "");
        Assert.Contains("<td>&lt;script&gt;</td><td>99</td><td>day 0</td></tr>\n<tr><td>town 50</td><td>50</td>", plain);
        Assert.Contains("the 40 highest of 51 cells", report);
        Assert.DoesNotContain("<script>", report);
        Assert.Contains("most[town 40]", outcome.Output);
        Assert.DoesNotContain("most[town 39]", outcome.Output);
        Assert.Equal(51, Results.Table(folder["out"], "measures.csv").Count);
    }

    [Fact]
    public async Task A_fit_by_place_names_each_rows_location_and_cannot_be_tracked()
    {
        using var folder = new TempFolder();
        folder.Write("m.yaml", Engine.FitByCellTests.Steady);
        folder.Write("t.csv", Engine.FitByCellTests.Counts);
        folder.Write(
            "s.yaml", "model: m.yaml\ntime: { start: 2026-01-04 }\nfit: { data: t.csv, by: { place: town }, horizons: 2 }"
        );

        await folder.Zika("run", "s.yaml", "--out", "out");
        Outcome backtest = await Child.RunZika(folder, "track", "backtest", "s.yaml");

        var fitted = Results.Table(folder["out"], "fitted.csv");
        var medians = Results.Table(folder["out"], "forecast.csv").Where(row => row["output_type_id"] == "0.5");
        Assert.Equal(
            ["north 8", "south 70", "north 13", "south 64", "south 75"], fitted.Select(row => $"{row["location"]} {row["count"]}")
        );
        Assert.Equal(
            ["1 east", "1 north", "1 south", "2 east", "2 north", "2 south"],
            medians.Select(row => $"{row["horizon"]} {row["location"]}")
        );
        Assert.Contains("a track or a backtest takes one series of counts", backtest.Errors);
    }

    [Fact]
    public async Task One_file_may_give_both_the_places_and_their_running_totals()
    {
        using var folder = new TempFolder();
        folder.Write("t.csv", "day,town,total\n0,A,1\n7,A,5\n14,A,9\n21,A,20\n0,B,2\n7,B,4\n21,B,11");
        folder.Write(
            "s.yaml",
            """
            model: places
            strata: { place: "table(t.csv, town)" }
            parameters: { I_0: "uniform(1, 50)" }
            time: { start: 2026-01-04, days: 56, step: 7 }
            members: 16
            fit: { data: t.csv, observes: cases_in, by: { place: town }, cumulative: true, missing: zero, particles: 256 }
            """
        );

        await folder.Zika("run", "s.yaml", "--out", "out");

        var ofB = Results.Table(folder["out"], "fitted.csv").Where(row => row["location"] == "B");
        Assert.Equal([2, 7], ofB.Select(row => row.Number("count")));
        Assert.Contains("The highest forecast", File.ReadAllText(folder["out/report.html"]));
    }
}
