using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using CsCheck;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

/// <summary>A damaged file gives a result or a placed error, and never an exception.</summary>
public class MutationTests
{
    private const string Placed = @"^(s\.yaml|m\.yaml|t\.csv):[1-9]\d*:[1-9]\d*: \S";
    private static readonly string[] Inserts =
    [
        .. "{}[](),:;\n\t\f !'\"#|-./t09\0٣".Select(letter => $"{letter}"),
        .. "~: ~- ~&a ~*a~? ~1e999~9999~-W53~Total~ene~2559~2016~53~ - ~ mm~Jan~All ~31/12/9000~00000000000000000000".Split('~'),
    ];

    [Fact]
    public void A_scenario()
    {
        string scenario =
            File.ReadAllText(Repository.PathOf("examples/what-if/island-response.yaml")) + "sweep: { rho: range(0, 0.2, 0.1) }";

        foreach (string text in Mutants(scenario, 750))
        {
            AssertPlaced(Scenarios.Problems(text));
            var problems = new ProblemList();
            DocumentEditor.Set(new SourceFile("s.yaml", text), ["what_if", "spraying", "parameters", "rho"], "1", problems);
            AssertPlaced(problems.InFileOrder().Select(problem => $"{problem}"));
        }
    }

    [Fact]
    public void A_model() =>
        Assert.All(Mutants(BuiltInModels.Find("outbreak")!.Text, 750), text => AssertPlaced(Scenarios.Problems("", text)));

    [Fact]
    public void A_fits_keys()
    {
        const string Keys =
            "data: t.csv, period: 7, until: 2016-04-01, dated_by: end, horizons: 9, missing: zero, incomplete: 1, dispersion: 9";
        string table = File.ReadAllText(Repository.PathOf("tests/Reference/cases/clean.csv"));

        Assert.All(Mutants($"time: {{ start: 2015-12-01 }}\nfit: {{ {Keys} }}", 750), text =>
            AssertPlaced(Scenarios.Problems(text, Fitted.Steady, table))
        );
    }

    [Theory]
    [InlineData("fit: { data: t.csv, repeats: sum }")]
    [InlineData("fit: { data: t.csv, repeats: sum, missing: zero, dated_by: end }")]
    [InlineData("fit: { data: t.csv, repeats: sum, cumulative: true, falls: skip }")]
    [InlineData("parameters: { rate: series(t.csv) }")]
    public void A_table(string use) =>
        Assert.All(
            Directory
                .GetFiles(Repository.PathOf("tests/Reference/cases"))
                .SelectMany(path => Mutants(File.ReadAllText(path), 200)),
            table => AssertPlaced(Scenarios.Problems($"time: {{ start: 2015-12-01 }}\n{use}", Fitted.Steady, table))
        );

    [Fact]
    public void A_workbook()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet().Cell(1, 1).InsertData(new object[][] { ["date", "cases"], [new DateTime(2016, 1, 3), 3] });
        var bytes = new MemoryStream();
        book.SaveAs(bytes);

        foreach (string mutant in Mutants(Encoding.Latin1.GetString(bytes.ToArray()), 300))
        {
            AssertPlaced(ReadTable.Counts(Encoding.Latin1.GetBytes(mutant)).Problems.Select(problem => $"{problem}"));
        }
    }

    [Fact]
    public void An_agencys_file_with_its_keys()
    {
        foreach (JsonNode entry in AgencyFileTests.Cases)
        {
            string bytes = File.ReadAllText(Path.Combine(AgencyFileTests.Folder, (string)entry["file"]), Encoding.Latin1);
            foreach (string mutant in Mutants(bytes, 60))
            {
                AssertPlaced(
                    AgencyFileTests.Read(entry, Encoding.Latin1.GetBytes(mutant)).Problems.Select(problem => $"{problem}")
                );
            }
        }
    }

    [Fact]
    public void An_extract()
    {
        const string Scenario = "time: { start: 2015-12-01 }\nfit: { data: t.csv, where: { town: A } }";
        string[] sent = ReadTable.Counts("town,date,n\nA,2016-01-03,1\nA,2016-01-10,x", "where: { town: A }").Sent.Split('\n');
        using var json = new StreamReader(
            new GZipStream(new MemoryStream(Convert.FromBase64String(sent[1])), CompressionMode.Decompress)
        );
        string text = json.ReadToEnd();
        IEnumerable<string> nulled = Regex.Matches(text, @"(?<=:)(""[^""]*""|\d+|\[[^\[\]]*\])").Select(
            value => text.Remove(value.Index, value.Length).Insert(value.Index, "null")
        );

        foreach (string mutant in Mutants(text, 500).Concat(nulled))
        {
            var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            {
                gzip.Write(Encoding.UTF8.GetBytes(mutant));
            }

            string extract = $"{sent[0]}\n{Convert.ToBase64String(packed.ToArray())}";
            string[] problems = Scenarios.Problems(Scenario, Fitted.Steady, extract);
            Assert.NotEmpty(problems);
            AssertPlaced(problems);
        }
    }

    private static void AssertPlaced(IEnumerable<string> problems) =>
        Assert.All(problems, problem => Assert.Matches(Placed, problem));

    private static IEnumerable<string> Mutants(string text, int count) =>
        Gen.Select(Gen.Double.Unit, Gen.Int[0, 6], Gen.OneOf(Inserts))
            .Array[1, 3]
            .Cases(count)
            .Select(edits => edits.Aggregate(text, (done, edit) =>
                {
                    int at = (int)(edit.Item1 * (done.Length - edit.Item2));
                    return done.Remove(at, edit.Item2).Insert(at, edit.Item3);
                }));
}
