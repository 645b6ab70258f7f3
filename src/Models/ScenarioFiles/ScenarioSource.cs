using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>A scenario with the content of every file that it names, keyed by the path as written. No disk is needed to run it.</summary>
internal sealed record ScenarioSource(SourceFile Scenario, IReadOnlyDictionary<string, SourceFile> Files, int? Members = null, string? Preset = null)
{
    public Scenario? Resolve(ProblemList problems) => ScenarioResolver.Resolve(Scenario, Files.GetValueOrDefault, Members, Preset, problems);
}
