using ZikaCluster.Api.V1;

namespace ZikaCluster.Benchmarks;

/// <summary>A small job of each kind, as scenario text.</summary>
internal static class Workload
{
    public const string Ensemble = "model: outbreak\nparameters: { beta_h: 'uniform(0.2, 0.5)' }\noutputs: [cases]";

    public const string Fit = """
        model: outbreak
        parameters: { N: 60000, mu_v: 1 / 7, beta_h: "loguniform(0.1, 3)", I_0: "loguniform(1, 1000)" }
        time: { start: 2026-01-04, days: 280, step: 7 }
        outputs: [cases]
        fit:
          data: cases.csv
        """;

    public static OrderedDictionary<string, string> Small { get; } = new()
    {
        ["An ensemble"] = $"{Ensemble}\nmembers: 5000",
        ["A sweep"] = $"{Ensemble}\nmembers: 50\nsweep: {{ rho: 'range(0.01, 0.2, 0.01)' }}",
        ["Sobol' indices"] = $"{Ensemble}\nmembers: 2048\nsensitivity: sobol",
        ["A fit"] = $"{Fit}\n  particles: 256",
        ["A filter"] = $"{Fit}\n  drift: [beta_h]",
    };

    public static string Example(string file) => File.ReadAllText(Path.Combine("examples/tracking", file));

    public static ScenarioSource Source(string text) =>
        new() { Document = new Document { Name = "s.yaml", Text = text }, Files = { ["cases.csv"] = Example("cases.csv") } };
}
