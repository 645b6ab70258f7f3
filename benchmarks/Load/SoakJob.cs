using System.Security.Cryptography;

namespace ZikaCluster.Benchmarks;

/// <summary>A scenario of the soak, with the hash of each file that an embedded run of it wrote.</summary>
internal sealed record SoakJob(string Text, IReadOnlyDictionary<string, string> Hashes)
{
    private const int Seeds = 4;

    public bool IsFit => Text.Contains("fit:", StringComparison.Ordinal);

    public static IEnumerable<SoakJob> All(Bench bench)
    {
        bench.Write("cases.csv", Workload.Example("cases.csv"));
        string[] kinds = [.. Workload.Small.Values, $"{Workload.Ensemble}\nmembers: 300000"];
        foreach (string text in kinds.SelectMany(kind => Enumerable.Range(1, Seeds).Select(seed => $"seed: {seed}\n{kind}")))
        {
            bench.Zika(bench.Write("s.yaml", text), cores: 2)();
            FileInfo[] tables = new DirectoryInfo(bench.Results).GetFiles("*.csv");
            yield return new SoakJob(
                text, tables.ToDictionary(file => file.Name, file => Hash(File.ReadAllBytes(file.FullName)))
            );
            Directory.Delete(bench.Results, recursive: true);
        }
    }

    public static string Hash(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));
}
