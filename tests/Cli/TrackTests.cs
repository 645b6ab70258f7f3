using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using ZikaCluster.Api.V1;
using ZikaCluster.Storage;
using ZikaCluster.Tests.Grains;

namespace ZikaCluster.Tests.Cli;

public sealed class TrackTests(TwoSilos cluster) : IClassFixture<TwoSilos>, IDisposable
{
    private static readonly string Town = Repository.PathOf("examples/tracking/town.yaml"),
        Later = Repository.PathOf("examples/tracking/later-cases.csv");
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_fit_has_the_same_bytes_on_one_thread_and_on_two_silos_and_finds_the_simulated_values()
    {
        await _folder.Zika("run", Town, "--threads", "1", "--out", "one");
        await _folder.Zika("run", Town, "--server", cluster.Url, "--out", "silos");

        Results.AssertSameBytes(_folder["one"], _folder["silos"]);
        JsonNode fit = Results.Record(_folder["silos"])["fit"]!;
        Assert.Equal(
            (15, "2026-01-25", "2026-05-09", true, 2),
            (
                (int)fit["rows"]!,
                (string)fit["first"]!,
                (string)fit["last"]!,
                (bool)fit["converged"]!,
                fit["silos"]!.AsObject().Count
            )
        );
        var posterior = Results.Table(_folder["one"], "parameters.csv").ToDictionary(row => row["parameter"]);
        Assert.All([("beta_h", 0.53), ("reporting", 0.12), ("I_0", 100)], truth =>
            Assert.InRange(truth.Item2, posterior[truth.Item1].Number("q0.01"), posterior[truth.Item1].Number("q0.99"))
        );
        string[] forecast = File.ReadAllLines(_folder["one/forecast.csv"]);
        Assert.Equal("reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value", forecast[0]);
        Assert.StartsWith("2026-05-09,cases,2,2026-05-23,town,quantile,0.01,", forecast[24]);
        ILookup<string, string> draws = Results
            .Table(_folder["one"], "members.csv")
            .ToLookup(row => row["arm"], row => row["beta_h"]);
        Assert.Equal(draws["baseline"], draws["spraying"]);
    }

    [Fact]
    public async Task A_track_killed_in_an_update_keeps_every_version_and_scores_the_earlier_forecast()
    {
        await _folder.Zika("track", "create", "town", Town, "--out", "first");
        using (Child update = Child.Zika(_folder, "track", "update", "town", Later, "--threads", "1"))
        using (var store = SqliteDatabase.Open(_folder["data"]))
        {
            await Child.Until(() => store.Read(sql => sql.Number("SELECT COUNT(*) FROM versions") == 2));
            update.Kill();
            Assert.Equal(1, await new JobStore(store).CountUnfinished());
        }

        Outcome again = await _folder.Zika("track", "update", "town", Later, "--out", "second");
        await _folder.Zika("track", "show", "town", "--version", "1", "--out", "again");

        Assert.StartsWith("Nothing has changed since version 2", again.Output);
        Assert.Matches(@"2 +\S+ \S+ +2026-06-20 +21 +[\d,]+ +6 +1 +succeeded", again.Output);
        Results.AssertSameBytes(_folder["first"], _folder["again"]);
        var scores = Results.Table(_folder["second"], "scores.csv");
        Assert.Equal(
            File.ReadLines(Later).Skip(3).Take(4).Select(line => line.Split(',')[1]),
            scores.Select(row => row["observed"])
        );
        Assert.Equal(
            Results
                .Table(_folder["first"], "forecast.csv")
                .Where(row => row["output_type_id"] == "0.5")
                .Take(4)
                .Select(row => row["value"]),
            scores.Select(row => row["median"])
        );
    }

    [Fact]
    public async Task Updates_from_several_processes_at_once_all_count()
    {
        await _folder.Zika("track", "create", "town", Town, "--detach");

        Outcome[] updates = await Task.WhenAll(
            new[] { 10, 17, 24 }.Select(day =>
                _folder.Zika("track", "update", "town", _folder.Write($"{day}.csv", $"date,cases\n2026-05-{day},300"), "--detach")
            )
        );

        Assert.Equal(["2", "3", "4"], updates.Select(update => update.Output.Trim()).Order());
        Assert.Matches(@"town +4 +\S+ \S+ +2026-05-30 +18 ", (await _folder.Zika("track", "list")).Output);
    }

    [Fact]
    public async Task A_bad_update_is_refused_whole_with_all_of_its_errors()
    {
        string[] remote = ["--server", cluster.Url];
        await _folder.Zika(["track", "create", "bad", Town, "--detach", .. remote]);
        (string Table, string Error)[] updates =
        [
            (
                "date,cases\n2026-05-10,5\n" + string.Concat(Enumerable.Range(1, 20).Select(day => $"2026-07-{day},x\n")),
                "(and 19 more like it, on lines 4, 5, 6, 7, 8 and others)"
            ),
            ("date,cases\n2026-05-10,5\n2026-05-13,5", "overlap"),
            ("date,cases\n2062-05-10,5", "check its year"),
            ("date,cases\n2025-05-10,5", "check its year"),
            ("date,cumulative\n2026-05-10,5", "the track holds new cases"),
            ("date,cases\n10/05/2026,5", "among the update's keys (--fit)"),
        ];

        foreach ((string table, string error) in updates)
        {
            Assert.Contains(
                error,
                (await Child.RunZika(_folder, ["track", "update", "bad", _folder.Write("u.csv", table), .. remote]))
                    .Expect(2)
                    .Errors
            );
        }

        Assert.Equal(
            "2\n",
            (await _folder.Zika(["track", "update", "bad", "u.csv", "--fit", "date_format: dd/mm/yyyy", "--detach", .. remote])).Output
        );
    }

    [Fact]
    public async Task The_API_takes_a_typed_fit_with_raw_bytes_and_keeps_a_versions_job_until_the_track_goes()
    {
        var tracks = new TrackService.TrackServiceClient(Grpc.Net.Client.GrpcChannel.ForAddress(cluster.Url));
        var request = new CreateTrackRequest
        {
            Name = "<b> & =1+1",
            Source = new ScenarioSource
            {
                Scenario = new Scenario
                {
                    Model = "m.yaml",
                    Parameters = { ["rate"] = new Quantity { Expression = "uniform(0, 500)" } },
                    Time = new Time { Start = "2016-01-03" },
                    Fit = new Fit
                    {
                        Data = "d.csv",
                        Repeats = "sum",
                        Particles = 256,
                    },
                },
                Files = { ["m.yaml"] = Fitted.Steady },
                RawFiles =
                {
                    ["d.csv"] = ByteString.CopyFrom(
                        File.ReadAllBytes(Repository.PathOf("tests/Reference/cases/districts-by-week.csv"))
                    ),
                },
            },
        };
        TrackChange made = await tracks.CreateTrackAsync(request),
            repeated = await tracks.CreateTrackAsync(request);
        request.Source.Scenario.Seed = 1;

        Assert.Equal(
            (true, false, 7_617, made.Version.Job.Id),
            (made.IsNew, repeated.IsNew, made.Version.Total, repeated.Version.Job.Id)
        );
        Assert.Equal(StatusCode.AlreadyExists, Assert.Throws<RpcException>(() => tracks.CreateTrack(request)).StatusCode);
        Assert.Equal(
            StatusCode.FailedPrecondition,
            Assert
                .Throws<RpcException>(() => cluster.Jobs.DeleteJob(new DeleteJobRequest { Id = made.Version.Job.Id }))
                .StatusCode
        );
        await tracks.DeleteTrackAsync(new DeleteTrackRequest { Name = request.Name });
        Assert.Equal(
            StatusCode.NotFound,
            Assert.Throws<RpcException>(() => cluster.Jobs.GetJob(new GetJobRequest { Id = made.Version.Job.Id })).StatusCode
        );
    }

    [Fact]
    public async Task A_backtest_of_the_model_that_made_the_counts_beats_no_change()
    {
        await _folder.Zika(
            "track",
            "backtest",
            Repository.PathOf("examples/tracking/past.yaml"),
            "--every",
            "42",
            "--from",
            "2026-03-28",
            "--out",
            "out",
            "--server",
            cluster.Url
        );

        var scores = Results.Table(_folder["out"], "scores.csv");
        Assert.Equal(
            ["2026-03-28", "2026-05-09", "2026-06-20", "2026-08-01"],
            scores.Select(row => row["reference_date"]).Distinct()
        );
        Assert.True(scores.Sum(row => row.Number("wis")) < scores.Sum(row => row.Number("no_change_wis")));
    }

    public void Dispose() => _folder.Dispose();
}
