namespace ZikaCluster.Tests.Cli;

/// <summary>
/// Fits to published counts, which are not ours to ship. The expected medians and 95 % limits are those of four long Metropolis
/// chains, from a program that shares no code with this one.
/// </summary>
[Trait("Needs", "RealData")]
public sealed class RealOutbreakTests : IDisposable
{
    private static readonly string Data = Environment.GetEnvironmentVariable("REAL_DATA") ?? "";
    private static readonly double[] Girardot =
    [
        0.4823,
        0.4042,
        0.5654,
        0.02067,
        0.01806,
        0.0238,
        255.5,
        111,
        598.2,
        2.815,
        1.982,
        3.971,
    ];
    private static readonly double[] EarlyGirardot =
    [
        1.981,
        1.456,
        2.635,
        0.01353,
        0.01185,
        0.01562,
        0.7396,
        0.1546,
        3.417,
        10.6,
        5.427,
        21.86,
    ];
    private static readonly double[] Yap =
    [
        1.023,
        0.6548,
        1.744,
        0.01573,
        0.009779,
        0.02989,
        9.893,
        1.098,
        56.34,
        2.714,
        0.7445,
        11.86,
    ];

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Yap_and_a_track_of_Girardot_reach_the_reference_posteriors(int seed)
    {
        await using var server = new Server();
        await server.InitializeAsync();

        await Matches(Yap, "run", Scenario("yap-2007.csv", 7_391, "2007-04-08", seed));
        await Matches(
            EarlyGirardot,
            "track",
            "create",
            "g",
            Scenario("girardot-2015.csv", 102_225, "2015-09-01", seed, "until: 2015-12-01")
        );
        await Matches(Girardot, "track", "update", "g", Path.Combine(Data, "girardot-2015.csv"));

        async Task Matches(double[] expected, params string[] command)
        {
            await _folder.Zika([.. command, "--out", "out", "--server", server.GrpcUrl]);
            var posterior = Results.Table(_folder["out"], "parameters.csv").ToDictionary(row => row["parameter"]);
            var cells =
                from name in new[] { "beta_h", "reporting", "I_0", "dispersion" }
                from level in new[] { "q0.5", "q0.025", "q0.975" }
                select (name, level);
            foreach (((string name, string level), double value) in cells.Zip(expected))
            {
                Near.Equal(value, posterior[name].Number(level), name == "I_0" ? 0.25 : 0.1, what: $"{name} {level}");
            }
        }
    }

    [Fact]
    public async Task Puerto_Ricos_falling_totals_are_named_and_can_be_skipped()
    {
        Outcome refused = (
            await Child.RunZika(
                _folder,
                "check",
                Scenario("puerto-rico-cumulative.csv", 3_400_000, "2016-01-01", 0, "cumulative: true")
            )
        ).Expect(2);
        Outcome read = await _folder.Zika(
            "check", Scenario("puerto-rico-cumulative.csv", 3_400_000, "2016-01-01", 0, "cumulative: true, falls: skip")
        );

        Assert.Matches(@"line 9 .*line 58 .*line 62 .*line 66 .*line 67 \(35,422 to 456\).*line 83 ", refused.Errors);

        // Of 98 intervals, six lead into a fall and five more out of one.
        Assert.Contains("fitted to 87 rows", read.Output);
    }

    public void Dispose() => _folder.Dispose();

    private string Scenario(string file, int people, string start, int seed, string keys = "")
    {
        Assert.SkipUnless(Directory.Exists(Data), "the published counts are absent; set REAL_DATA to their folder");
        return _folder.Write(
            "s.yaml",
            $$"""
            model: outbreak
            parameters: { N: {{people}}, beta_h: loguniform(0.05, 20), reporting: loguniform(0.001, 1), I_0: loguniform(0.1, 5000) }
            time: { start: {{start}} }
            outputs: [cases]
            members: 4000
            seed: {{seed}}
            fit: { data: '{{Path.GetFullPath(Path.Combine(Data, file))}}', {{keys}} }
            """
        );
    }
}
