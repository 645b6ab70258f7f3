using System.Text.Json.Nodes;
using static ZikaCluster.Reports.Files.JsonFiles;

namespace ZikaCluster.Reports.Analyses;

/// <summary>An analysis as JSON, with null for what is undefined.</summary>
internal static class AnalysisJson
{
    public static JsonObject Of(Analysis analysis)
    {
        var json = new JsonObject
        {
            ["model"] = analysis.Model.Name,
            ["preset"] = analysis.Model.Preset,
            ["r0"] = Number(analysis.R0),
            ["varying"] = List(analysis.Varying.Select(name => (JsonNode)name)),
            ["type_reproduction"] = Named(analysis.TypeReproduction),
            ["disease_free"] = analysis.DiseaseFree.Count > 0 ? Named(analysis.DiseaseFree) : null,
            ["equilibria"] = List(analysis.Equilibria.Select(Describe)),
            ["elasticities"] = Numbers(analysis.Influences.Select(influence => (influence.Parameter, influence.Elasticity))),
            ["thresholds"] = Numbers(analysis.Influences.Select(influence => (influence.Parameter, influence.Threshold))),
            ["bifurcation"] = AnalysisWording.Direction(analysis.Bifurcation),
            ["bifurcation_details"] = Describe(analysis.Bifurcation),
            ["evidence"] = new JsonObject
            {
                ["note"] = "numerical evidence, not proof",
                ["starts"] = analysis.Trials.Starts,
                ["days"] = analysis.Trials.Days,
                ["negative"] = analysis.Trials.Negative,
                ["unbounded"] = analysis.Trials.Unbounded,
                ["unsolved"] = analysis.Trials.Unsolved,
                ["reached"] = List(analysis.Equilibria.Select(point => (JsonNode)point.TrialsReached)),
            },
            ["warnings"] = List(analysis.FileWarnings.Concat(analysis.Warnings).Select(warning => (JsonNode)warning)),
            ["findings"] = List(analysis.Findings.Select(Files.RunRecord.Describe)),
        };
        if (analysis.HasPeriod)
        {
            int next = json.IndexOf("r0") + 1;
            json.Insert(next++, "period", analysis.Period);
            json.Insert(next++, "seasonal_r0", Number(analysis.SeasonalR0));
            json.Insert(next, "seasonal_r0_by_arm", Named(analysis.SeasonalR0ByArm));
        }

        return json;
    }

    private static JsonObject Describe(Equilibrium point) =>
        new()
        {
            ["endemic"] = point.Endemic,
            ["stable"] = IsStable(point.Stability),
            ["state"] = Named(point.State),
            ["eigenvalues"] = List(point.Eigenvalues.Select(value => new JsonArray(value.Real, value.Imaginary))),
            ["ignored_zeros"] = point.IgnoredZeros,
            ["on_line"] = point.OnLine,
            ["characteristic_polynomial"] = List(point.CharacteristicPolynomial.Select(Number)),
            ["routh_hurwitz"] = IsStable(point.RouthHurwitz),
        };

    private static JsonObject Describe(Bifurcation bifurcation) =>
        new()
        {
            ["parameter"] = bifurcation.Parameter,
            ["threshold"] = Number(bifurcation.Threshold),
            ["a"] = Number(bifurcation.A),
            ["b"] = Number(bifurcation.B),
            ["plotted"] = List(bifurcation.Plotted.Select(name => (JsonNode)name)),
            ["diagram"] = List(
                bifurcation.Points.Select(point => new JsonObject
                {
                    ["value"] = point.Value,
                    ["r0"] = Number(point.R0),
                    ["infected"] = point.Infected,
                    ["stable"] = IsStable(point.Stability),
                })
            ),
        };

    private static bool? IsStable(Stability stability) =>
        stability == Stability.Unspecified ? null : stability == Stability.Stable;

    private static JsonObject Named(IEnumerable<NamedNumber> numbers) =>
        Numbers(numbers.Select(number => (number.Name, number.Value)));
}
