namespace ZikaCluster.Tests.Cli;

/// <summary>The Python and R packages: built, installed outside the checkout, and put through their own tests.</summary>
public sealed class ClientPackageTests(Server server) : IClassFixture<Server>, IDisposable
{
    private static readonly string Cases = Repository.PathOf("examples/tracking/cases.csv");

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_Python_package_passes_its_tests_from_a_wheel_and_forecasts_from_a_git_URL()
    {
        string system = await Programs.Require("python3", "-c", "import build, pandas, pytest, venv, wheel");
        string python = _folder["env/bin/python"];
        string[] install = ["-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--force-reinstall"];
        string url = await Clone("python");
        await Run(system, "-m", "venv", "--system-site-packages", "--without-pip", "env");

        await Run(python, [.. install, $"git+{url}#subdirectory=clients/python"]);
        string rows =
            await Run(python, "-c", $"import zikacluster; print(len(zikacluster.forecast('{Cases}', 60000)['fitted']))");
        await Run(system, "-m", "build", "--no-isolation", "--outdir", "dist", "clone/clients/python");
        await Run(python, [.. install, _folder[$"dist/zikacluster-{ZikaCluster.Grains.Release.Version}-py3-none-any.whl"]]);

        Assert.Equal("15", rows.Trim());
        Assert.Matches(@"\d+ passed in", await Run(python, "-m", "pytest", "-q", "clone/clients/python/tests"));
    }

    [Fact]
    public async Task The_R_package_passes_its_check_from_a_tarball_and_forecasts_from_a_git_URL()
    {
        string rscript =
            await Programs.Require("Rscript", "-e", "for (p in c('curl', 'jsonlite', 'remotes', 'testthat')) loadNamespace(p)");
        string url = await Clone("r");
        Directory.CreateDirectory(_folder["library"]);

        await Run(
            rscript,
            "-e",
            $"remotes::install_git('{url}', 'clients/r', git = 'external', dependencies = FALSE, upgrade = 'never')"
        );
        string rows = await Run(rscript, "-e", $"cat(nrow(zikacluster::zika_forecast('{Cases}', 60000)$fitted))");
        await Run("R", "CMD", "build", "clone/clients/r");
        string check = await Run("R", "CMD", "check", "--no-manual", $"zikacluster_{ZikaCluster.Grains.Release.Version}.tar.gz");

        Assert.Equal("15", rows);
        Assert.Contains("Status: OK", check);
    }

    public void Dispose() => _folder.Dispose();

    // A repository of the package as it stands, whether or not it is committed.
    private async Task<string> Clone(string package)
    {
        Directory.CreateDirectory(_folder["clone/clients"]);
        await Run("cp", "-r", Repository.PathOf($"clients/{package}"), "clone/clients");
        await Run("git", "init", "--quiet", "clone");
        await Run("git", "-C", "clone", "add", ".");
        await Run("git", "-C", "clone", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "test");
        return new Uri(_folder["clone"]).AbsoluteUri;
    }

    private async Task<string> Run(string program, params string[] arguments)
    {
        // R's check would otherwise ask its repositories whether any package depends on this one.
        Directory.CreateDirectory(_folder["repository/src/contrib"]);
        _folder.Write("repository/src/contrib/PACKAGES", "");
        (string, string)[] environment =
        [
            ("ZIKA_PROGRAM", Child.ZikaPath),
            ("ZIKA_DATA", _folder["data"]),
            ("TEST_URL", server.HttpUrl),
            ("R_LIBS", _folder["library"]),
            ("R_PROFILE_USER", _folder.Write("profile.R", $"options(repos = c(CRAN = '{new Uri(_folder["repository"])}'))\n")),
        ];
        using var child = new Child(program, arguments, _folder.Path, environment);
        return (await child.Finish()).Expect(0).Output;
    }
}
