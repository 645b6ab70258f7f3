namespace ZikaCluster.Tests.Support;

/// <summary>A folder that goes when the test ends.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("zika-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Runs the command here, and expects it to succeed.</summary>
    public async Task<Outcome> Zika(params string[] arguments) => (await Child.RunZika(this, arguments)).Expect(0);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
