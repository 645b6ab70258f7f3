using System.Reflection;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Tests.Cli;

/// <summary>The packages and the client examples, used from outside the checkout.</summary>
public sealed class PackageTests(Server server) : IClassFixture<Server>, IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_installed_tool_writes_a_scenario_that_runs_and_overwrites_nothing()
    {
        await Pack("src/Cli");
        await Run("dotnet", "tool", "install", "ZikaCluster", "--tool-path", "tools", "--source", _folder["feed"]);

        await Run(_folder["tools/zika"], "init");
        string summary = await Run(_folder["tools/zika"], "run", "scenario.yaml", "--data", "data");

        Assert.Matches(@"spraying: \d+ % fewer cases", summary);
        string cases = Repository.PathOf("examples/tracking/cases.csv");
        Assert.Contains(
            "Expect about", await Run(_folder["tools/zika"], "forecast", cases, "--population", "60000", "--data", "data")
        );
        Assert.True(File.Exists(_folder[File.ReadLines(_folder["scenario.yaml"]).First().Split("$schema=")[1]]));
        Assert.Contains("is there already", (await Child.Run(_folder["tools/zika"], ["init"], _folder.Path)).Expect(2).Errors);
    }

    [Fact]
    public async Task The_CSharp_example_uses_the_APIs_package()
    {
        await Pack("src/Api");
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");

        // The fresh package must not settle in the user's own cache.
        string[] restore =
        [
            $"-p:RestoreAdditionalProjectSources={_folder["feed"]}",
            $"-p:RestorePackagesPath={_folder["cache"]}",
            $"-p:RestoreAdditionalProjectFallbackFolders={cache}",
        ];
        await AssertPrintsItsBands(
            "from-csharp",
            "dotnet",
            [
                "run",
                Example("Bands.cs"),
                .. restore,
                "--artifacts-path",
                _folder["built"],
                "--disable-build-servers",
                "--",
                server.GrpcUrl,
            ]
        );
    }

    [Fact]
    public async Task The_Python_example_reads_bands_into_pandas()
    {
        string python = await Programs.Require("python3", "-c", "import grpc, grpc_tools, pandas");
        await Run(
            python,
            [
                "-m",
                "grpc_tools.protoc",
                $"-I{Repository.PathOf("src/Api")}",
                "--python_out=.",
                "--grpc_python_out=.",
                .. Directory.GetFiles(Repository.PathOf("src/Api/zika/v1")),
            ]
        );
        File.Copy(Example("bands.py"), _folder["bands.py"]);

        await AssertPrintsItsBands("from-python", python, "bands.py", new Uri(server.GrpcUrl).Authority);
    }

    [Fact]
    public async Task The_curl_example_needs_no_gRPC()
    {
        Programs.Require("curl");
        await AssertPrintsItsBands("from-curl", "bash", Example("bands.sh"), server.HttpUrl);
    }

    public void Dispose() => _folder.Dispose();

    private static string Example(string name) => Repository.PathOf($"examples/clients/{name}");

    private Task<string> Pack(string project) =>
        Run(
            "dotnet",
            "pack",
            Repository.PathOf(project),
            "--no-build",
            "--disable-build-servers",
            "-o",
            "feed",
            "-c",
            typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration
        );

    private async Task<string> Run(string program, params string[] arguments) =>
        (await Child.Run(program, arguments, _folder.Path)).Expect(0).Output;

    private async Task AssertPrintsItsBands(string name, string program, params string[] arguments)
    {
        _folder.Write("bands.csv", await Run(program, arguments));

        Job job = (await server.Jobs.ListJobsAsync(new ListJobsRequest())).Jobs.Single(job => job.Name == name);
        double[] medians =
        [
            .. (await server.Jobs.Results(job))
                .SelectMany(part => part.Bands?.Rows ?? [])
                .Select(row => row.Statistics.Quantiles[11]),
        ];
        var printed = Results.Table(_folder.Path, "bands.csv");
        Assert.Equal((11, 11), (medians.Length, printed.Count));
        Assert.All(medians.Zip(printed), pair => Near.Equal(pair.First, pair.Second.Number("q0.5"), 1e-14));
    }
}
