using System.Text.RegularExpressions;

namespace ZikaCluster.Tests.Cli;

/// <summary>What the manual and the examples tell a user to do, done.</summary>
public sealed partial class ManualTests(Server server) : IClassFixture<Server>
{
    public static TheoryData<string> Examples =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path)),
        ];

    /// <summary>
    /// A YAML block that starts with a file's name is saved under it. Installing and testing have tests of their own.
    /// </summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    public async Task A_pages_commands_run_in_order_in_an_empty_folder(string page)
    {
        using var folder = new TempFolder();
        int count = 0;
        foreach (Match block in Block().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            string[] lines = block.Groups[2].Value.Split('\n');
            if (block.Groups[1].Value == "yaml" && lines[0].StartsWith("# ", StringComparison.Ordinal))
            {
                folder.Write(lines[0][2..], block.Groups[2].Value);
            }

            foreach (
                string[] command in lines
                    .Select(line => line.Split(" #")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))
                    .Where(words => words is ["zika", ..])
            )
            {
                using Child zika = Child.Zika(
                    folder,
                    command is [_, "serve"] ? ["serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0"] : command[1..]
                );
                Assert.NotEmpty(command is [_, "serve"] ? await zika.ReadLine() : (await zika.Finish()).Expect(0).Output);
                count++;
            }
        }

        Assert.InRange(count, 3, 30);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_runs_with_no_warning(string example)
    {
        using var folder = new TempFolder();
        string path = Repository.PathOf(example);
        string[] command = File.ReadAllText(path).Contains("\ncompartments:")
            ? ["check", path]
            : ["run", path, "--members", "64", "--server", server.GrpcUrl];

        Assert.Matches(@"^(.*: note: .*\n)*$", (await folder.Zika(command)).Errors);
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        foreach (
            string page in Directory
                .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
                .Concat([Repository.PathOf("README.md"), Repository.PathOf("CONTRIBUTING.md")])
        )
        {
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
            {
                string target =
                    link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(Path.Exists(target), $"{page}: {link}");
                Assert.True(
                    !link.Groups[2].Success
                        || File.ReadLines(target)
                            .Any(line =>
                                line.StartsWith('#')
                                && NotInAnchor().Replace(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-'), "")
                                    == link.Groups[2].Value
                            ),
                    $"{page}: {link}"
                );
            });
        }
    }

    [GeneratedRegex(@"```(sh|yaml)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([^):#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("[^a-z0-9-]")]
    private static partial Regex NotInAnchor();
}
