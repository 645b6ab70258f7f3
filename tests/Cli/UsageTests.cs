namespace ZikaCluster.Tests.Cli;

public sealed class UsageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("run bad.yaml", 2, "bad.yaml:2:1: unknown key 'membrs'; did you mean 'members'?")]
    [InlineData("check bad.yaml", 2, "bad.yaml:2:1: unknown key")]
    [InlineData("run missing.yaml", 2, "cannot find the file missing.yaml")]
    [InlineData("run good.yaml --members 0", 2, "--members must be from 1")]
    [InlineData("run good.yaml --members many", 2, "many")]
    [InlineData("run good.yaml --threads 0", 2, "--threads (or ZIKA_THREADS) must be")]
    [InlineData("run good.yaml --out good.yaml", 2, "cannot write to the folder")]
    [InlineData("run good.yaml --data good.yaml", 1, "cannot use the data folder")]
    [InlineData("run good.yaml --data damaged", 1, "it is damaged, or is not a store")]
    [InlineData("models outbrek", 2, "did you mean 'outbreak'?")]
    [InlineData("serve --grpc 7411", 2, "--grpc must be an IP address and a port")]
    [InlineData("init --example trackng", 2, "did you mean 'tracking'?")]
    [InlineData("track show none", 2, "there is no track 'none'")]
    [InlineData("track create t good.yaml", 2, "no counts to follow")]
    [InlineData("frobnicate", 2, "frobnicate")]
    public async Task Bad_input_gets_a_message_and_an_exit_code(string command, int exitCode, string message)
    {
        _folder.Write("bad.yaml", "model: outbreak\nmembrs: 3");
        _folder.Write("good.yaml", "model: outbreak");
        Directory.CreateDirectory(_folder["damaged"]);
        _folder.Write("damaged/zika.db", new string('x', 5000));

        Outcome outcome = (await Child.RunZika(_folder, command.Split(' '))).Expect(exitCode);

        Assert.Contains(message, outcome.Errors);
        Assert.Equal("", outcome.Output);
    }

    [Fact]
    public async Task A_built_in_models_file_can_be_copied_checked_and_run_as_a_users_own()
    {
        _folder.Write("mine.yaml", (await _folder.Zika("models", "isolation", "--yaml")).Output);

        Assert.Contains("a valid model: 9 compartments", (await _folder.Zika("check", "mine.yaml")).Output);
        await _folder.Zika("run", _folder.Write("a.yaml", "model: isolation"));
        Assert.Contains(
            "from the cache",
            (await _folder.Zika("run", _folder.Write("b.yaml", "model: mine.yaml"))).Output
        );
    }

    [Fact]
    public async Task A_model_is_shown_with_its_equations()
    {
        Assert.Contains("age-structured", (await _folder.Zika("models")).Output);
        Assert.Contains(
            "dI/dt = sigma_h * E - gamma * I - rho * I",
            (await _folder.Zika("models", "outbreak")).Output
        );
    }

    public void Dispose() => _folder.Dispose();
}
