using System.Text.Json.Nodes;
using NJsonSchema;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

public class SchemaTests
{
    [Fact]
    public async Task Every_example_and_built_in_model_fits_its_schema_and_a_misspelt_key_does_not()
    {
        (JsonSchema scenario, JsonSchema model) = (
            await JsonSchema.FromFileAsync(Schemas.PathOf("scenario")),
            await JsonSchema.FromFileAsync(Schemas.PathOf("model"))
        );
        string[] texts =
        [
            .. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml", SearchOption.AllDirectories).Select(File.ReadAllText),
            .. BuiltInModels.Names.Select(name => BuiltInModels.Find(name)!.Text),
        ];

        Assert.All(texts, text => Assert.Empty((text.Contains("\ncompartments:") ? model : scenario).Validate(JsonOf(text))));
        Assert.NotEmpty(scenario.Validate(JsonOf("model: outbreak\ntime: { day: 3 }")));
    }

    [Theory]
    [InlineData("scenario")]
    [InlineData("model")]
    public void The_reader_knows_every_key_that_a_schema_offers(string kind) => Assert.All(Schemas.Keys(kind), path =>
        {
            var document = (JsonObject)
                path.Split('.')
                    .Reverse()
                    .Aggregate((JsonNode)"1", (inner, key) => new JsonObject { [key == "*" ? "x" : key] = inner });
            document.TryAdd(
                kind == "model" ? "compartments" : "model",
                kind == "model" ? new JsonObject { ["S"] = 1 } : "outbreak"
            );

            string[] problems =
                kind == "model" ? Scenarios.Problems("", document.ToText()) : Scenarios.Problems(document.ToText());
            Assert.DoesNotContain(problems, problem => problem.Contains("unknown key"));
        });

    private static string JsonOf(string yaml) =>
        JsonDocuments.From(YamlReader.Read(new SourceFile("", yaml), new ProblemList()))!.ToText();
}

internal static class Schemas
{
    public static string PathOf(string kind) => Repository.PathOf($"schemas/{kind}.schema.json");

    /// <summary>Each as a dotted path, with * for a name of the author's.</summary>
    public static IEnumerable<string> Keys(string kind)
    {
        JsonNode root = JsonNode.Parse(File.ReadAllText(PathOf(kind)))!;
        return Below(root, "");

        IEnumerable<string> Below(JsonNode schema, string path) =>
            schema["$ref"] is { } target ? Below(root["definitions"]![((string)target!).Split('/')[^1]]!, path)
            : schema["properties"] is JsonObject keys
                ? keys.SelectMany(key => Below(key.Value!, $"{path}{key.Key}.").Prepend(path + key.Key))
            : schema["additionalProperties"] is JsonObject named ? Below(named, $"{path}*.")
            : [];
    }
}
