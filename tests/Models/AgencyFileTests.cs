using System.Text.Json.Nodes;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Tests.Models;

/// <summary>Every reading that tests/Reference/cases/agency/cases.json lists.</summary>
public class AgencyFileTests
{
    public static readonly string Folder = Repository.PathOf("tests/Reference/cases/agency");

    public static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "cases.json"))).AsArray();

    public static TheoryData<int, string> Readings => [.. Cases.Select((entry, index) => (index, (string)entry["file"]))];

    [Theory]
    [MemberData(nameof(Readings))]
    public void A_file_gives_its_right_result(int index, string file)
    {
        JsonNode entry = Cases[index];

        ReadTable read = Read(entry, File.ReadAllBytes(Path.Combine(Folder, file)));

        Assert.Equal(entry["error"] is null, read.Errors.Length == 0);
        Assert.All(entry["error"]?.AsArray() ?? [], text => Assert.Contains((string)text, read.Errors));
        Assert.All(entry["warning"]?.AsArray() ?? [], text => Assert.Contains((string)text, read.Warnings));
        if (entry["reads"] is { } reads)
        {
            Assert.Equal(
                ((int)reads["rows"], (double)reads["total"], (string)reads["first"], (string)reads["last"]),
                (read.Rows.Count, read.Rows.Sum(row => row.Count), $"{read.Rows[0].First:O}", $"{read.Rows[^1].Last:O}")
            );
            Assert.True(entry["warning"] is null == (read.Warnings.Length == 0), read.Warnings);
        }

        if (entry["values"] is JsonArray values)
        {
            Assert.Equal(values.Select(value => (double)value), read.Series, (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    internal static ReadTable Read(JsonNode entry, byte[] bytes)
    {
        if (entry["column"] is null)
        {
            return ReadTable.Counts(bytes, KeysOf(entry["fit"]), (string)entry["start"]);
        }

        string time = $"start: {entry["start"]}, days: {entry["values"]?.AsArray().Count - 1 ?? 2}";
        return ReadTable.Values(bytes, (string)entry["column"], KeysOf(entry["table"]), time);

        static string KeysOf(JsonNode keys) => keys?.ToText().ReplaceLineEndings(" ")[1..^1];
    }
}
