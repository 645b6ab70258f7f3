namespace ZikaCluster.Tests.Support;

/// <summary>Other people's programs. A test that needs a missing one is skipped.</summary>
internal static class Programs
{
    /// <summary>Looks on the path, and where Debian keeps its own Python and PostgreSQL.</summary>
    public static IEnumerable<string> AllNamed(string name) =>
        Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Append("/usr/bin")
            .Concat(
                Directory.Exists("/usr/lib/postgresql")
                    ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")
                    : []
            )
            .Select(folder => Path.Combine(folder, name))
            .Where(File.Exists);

    public static string? Find(string name) => AllNamed(name).FirstOrDefault();

    public static string Require(string name)
    {
        Assert.SkipWhen(Find(name) is null, $"{name} is not installed");
        return Find(name)!;
    }

    /// <summary>The first of that name for which a trial succeeds.</summary>
    public static async Task<string> Require(string name, params string[] trial)
    {
        foreach (string program in AllNamed(name))
        {
            if ((await Child.Run(program, trial, Repository.Root)).ExitCode == 0)
            {
                return program;
            }
        }

        Assert.Skip($"there is no {name} that can run {string.Join(' ', trial)}");
        return "";
    }
}
