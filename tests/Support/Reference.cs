using System.Globalization;
using System.Text.Json.Nodes;

namespace ZikaCluster.Tests.Support;

/// <summary>The values in tests/Reference.</summary>
internal static class Reference
{
    public const string Distinct = "(distinct)";

    public static JsonObject Models { get; } = ReadModels();

    public static IEnumerable<(string Model, string Preset)> Cases =>
        Models.SelectMany(model => model.Value!.AsObject().Select(preset => (model.Key, preset.Key)));

    public static IEnumerable<(double Day, string Compartment, double Value)> Trajectory(string model, string preset) =>
        File.ReadLines(Repository.PathOf("tests/Reference/trajectories.csv"))
            .Select(line => line.Split(','))
            .Where(row => row[0] == model && row[1] == preset)
            .Select(row =>
                (double.Parse(row[2], CultureInfo.InvariantCulture), row[3], double.Parse(row[4], CultureInfo.InvariantCulture))
            );

    /// <summary>The first lines of a scenario for a case.</summary>
    public static string Scenario(string model, string preset) =>
        preset == Distinct
            ? $"model: {model}\nparameters: {Models[model]![preset]!["parameters"]!.ToJsonString()}\n"
                + $"initial: {Models[model]![preset]!["initial"]!.ToJsonString()}\n"
            : $"model: {model}\npreset: {preset}\n";

    // The reference solutions of outbreak have no imported infections.
    private static JsonObject ReadModels()
    {
        JsonObject models = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/Reference/models.json")))!.AsObject();
        foreach (var preset in models["outbreak"].AsObject())
        {
            preset.Value["parameters"]["iota"] = 0.0;
        }

        return models;
    }
}
