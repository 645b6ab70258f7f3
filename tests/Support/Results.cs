using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;

namespace ZikaCluster.Tests.Support;

/// <summary>Reads a folder of result files.</summary>
internal static class Results
{
    public static JsonNode Record(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))!;

    public static List<Dictionary<string, string>> Table(string folder, string name)
    {
        using var csv = new CsvReader(new StreamReader(Path.Combine(folder, name)), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<dynamic>()
                .Cast<IDictionary<string, object>>()
                .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value)),
        ];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static void AssertSameBytes(string expected, string actual)
    {
        Assert.NotEmpty(Tables(expected));
        Assert.Equal(Tables(expected), Tables(actual));
        Assert.All(Tables(expected), name =>
            Assert.True(
                File.ReadAllBytes(Path.Combine(expected, name))
                    .AsSpan()
                    .SequenceEqual(File.ReadAllBytes(Path.Combine(actual, name))),
                $"{name} differs"
            )
        );
    }

    public static string[] Tables(string folder) =>
        [.. Directory.GetFiles(folder, "*.csv").Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
}
