using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using NJsonSchema;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;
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

    [Fact]
    public void The_scenario_schema_is_the_one_that_the_table_of_keys_gives()
    {
        JsonObject schema = ScenarioKeys.All.Schema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", ScenarioKeys.All.Help);
        if (Environment.GetEnvironmentVariable("PROMISE_MORE") is not null)
        {
            File.WriteAllText(Schemas.PathOf("scenario"), $"{schema.ToText()}\n");
        }

        JsonNode published = JsonNode.Parse(File.ReadAllText(Schemas.PathOf("scenario")));
        Assert.True(JsonNode.DeepEquals(schema, published), "run with PROMISE_MORE=1 to write the schema anew");
        JsonNode model = JsonNode.Parse(File.ReadAllText(Schemas.PathOf("model")));
        Assert.True(
            JsonNode.DeepEquals(schema["properties"]["tables"], model["properties"]["tables"]), "copy 'tables' to the model's"
        );
    }

    [Fact]
    public void Every_key_of_a_scenario_is_a_field_of_its_message()
    {
        Assert.Equal(
            ["decide.interventions.at", "format", "interventions.at", "what_if.interventions.at"],
            Missing(ScenarioKeys.All, Api.V1.Scenario.Descriptor, "").Order()
        );

        static IEnumerable<string> Missing(SectionKey section, MessageDescriptor message, string path)
        {
            foreach (Key key in section.Keys)
            {
                FieldDescriptor field = message.Fields.InDeclarationOrder().FirstOrDefault(
                    one => TypedScenario.PathOf(one)[0] == key.Name
                );
                Key inner = (key as MapKey)?.Each ?? key;
                IEnumerable<string> missing = field switch
                {
                    null => [path + key.Name],
                    { FieldType: FieldType.Message } when inner is SectionKey keys =>
                        Missing(keys, field.MessageType, $"{path}{key.Name}."),
                    _ => [],
                };
                foreach (string name in missing)
                {
                    yield return name;
                }
            }
        }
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
