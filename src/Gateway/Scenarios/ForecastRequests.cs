using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Scenarios;

/// <summary>Turns a request for a forecast into its scenario.</summary>
internal static class ForecastRequests
{
    /// <summary>Throws INVALID_ARGUMENT unless the scenario can run.</summary>
    public static ScenarioSource ToSource(Api.V1.ForecastRequest request)
    {
        SourceFile counts = ScenarioRequests.ToCounts(request.Counts);
        var options = new ForecastOptions(request.Population, request.FitKeys)
        {
            Horizons = request.Horizons == 0 ? null : request.Horizons,
        };
        var problems = new ProblemList();
        ScenarioSource? source = ForecastScenario.For(counts, counts.Name, "scenario.yaml", options, problems);
        return source?.Resolve(problems) is not null
            ? source
            : throw RpcErrors.Invalid(problems.InFileOrder(), FieldOf, lister: "zika check");

        string FieldOf(Place place)
        {
            if (place.File.Length == 0)
            {
                return place.Field;
            }

            return place.File == counts.Name ? "counts" : "fit_keys";
        }
    }
}
